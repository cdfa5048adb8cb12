/* The calls that a simulation refuses. A real MPI has them, so there this only compiles. */
#define RANKS 2
#define ERRONEOUS
#define SIMULATION_ONLY
#include "suite.h"

static void expect_refusal(int line, const char *name, int code) {
  char text[MPI_MAX_ERROR_STRING];
  int length;
  expect_equal(line, name, class_of(code), MPI_ERR_UNSUPPORTED_OPERATION);
  MPI_Error_string(code, text, &length);
  if (!strstr(text, name)) expect_text(line, "the message", text, name);
}

#define EXPECT_REFUSAL(name, ...) expect_refusal(__LINE__, #name, name(__VA_ARGS__))

static char port[MPI_MAX_PORT_NAME] = "port";
static MPI_Comm comm;

CHECK(spawning) {
  EXPECT_REFUSAL(MPI_Comm_spawn, "true", MPI_ARGV_NULL, 1, MPI_INFO_NULL, 0, WORLD, &comm,
                 MPI_ERRCODES_IGNORE);
  EXPECT_REFUSAL(MPI_Comm_spawn_multiple, 1, (char *[]){"true"}, MPI_ARGVS_NULL, (int[]){1},
                 (MPI_Info[]){MPI_INFO_NULL}, 0, WORLD, &comm, MPI_ERRCODES_IGNORE);
}

CHECK(ports) {
  EXPECT_REFUSAL(MPI_Open_port, MPI_INFO_NULL, port);
  EXPECT_REFUSAL(MPI_Comm_accept, port, MPI_INFO_NULL, 0, WORLD, &comm);
  EXPECT_REFUSAL(MPI_Comm_connect, port, MPI_INFO_NULL, 0, WORLD, &comm);
  EXPECT_REFUSAL(MPI_Close_port, port);
  EXPECT_REFUSAL(MPI_Comm_join, -1, &comm);
}

CHECK(the_name_service) {
  EXPECT_REFUSAL(MPI_Publish_name, "service", MPI_INFO_NULL, port);
  EXPECT_REFUSAL(MPI_Lookup_name, "service", MPI_INFO_NULL, port);
  EXPECT_REFUSAL(MPI_Unpublish_name, "service", MPI_INFO_NULL, port);
}

CHECK(data_representations) {
  EXPECT_REFUSAL(MPI_Register_datarep, "mine", NULL, NULL, NULL, NULL);
  EXPECT_REFUSAL(MPI_Register_datarep_c, "mine", NULL, NULL, NULL, NULL);
}
