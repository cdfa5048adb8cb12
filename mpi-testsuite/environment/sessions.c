/* A program that uses a session and never calls MPI_Init. */
#define RANKS 3
#define OWN_MAIN
#include "suite.h"

#include "objects.h"

static MPI_Session session;
static int handled;

static void remember(MPI_Session *culprit, int *code, ...) {
  EXPECT(*culprit == session);
  handled = *code;
}

static int has_process_set(const char *wanted) {
  int count, found = 0;
  MPI_Session_get_num_psets(session, MPI_INFO_NULL, &count);
  for (int i = 0; i < count; i++) {
    char name[256];
    int length = 0;
    MPI_Session_get_nth_pset(session, MPI_INFO_NULL, i, &length, name);
    EXPECT(length > 0 && length <= LENGTH(name));
    MPI_Session_get_nth_pset(session, MPI_INFO_NULL, i, &length, name);
    found |= strcmp(name, wanted) == 0;
  }
  return found;
}

static void communicate(void) {
  MPI_Group group;
  MPI_Comm comm;
  int sum;
  MPI_Group_from_session_pset(session, "mpi://WORLD", &group);
  MPI_Comm_create_from_group(group, "everyone", MPI_INFO_NULL, MPI_ERRORS_ARE_FATAL, &comm);
  MPI_Group_free(&group);
  rank = rank_in(comm);
  MPI_Allreduce(&rank, &sum, 1, MPI_INT, MPI_SUM, comm);
  EXPECT_EQUAL(sum, 3);
  MPI_Comm_free(&comm);
}

static void describe(void) {
  MPI_Info info;
  int length, found;
  EXPECT(has_process_set("mpi://WORLD") && has_process_set("mpi://SELF"));
  MPI_Session_get_pset_info(session, "mpi://WORLD", &info);
  EXPECT(info_held(info, "mpi_size", "3"));
  MPI_Session_get_info(session, &info);
  MPI_Info_get_valuelen(info, "thread_level", &length, &found);
  EXPECT(found);
  MPI_Info_free(&info);
}

static void handle_an_error(void) {
  MPI_Errhandler handler, current;
  MPI_Session_create_errhandler(remember, &handler);
  MPI_Session_set_errhandler(session, handler);
  MPI_Session_get_errhandler(session, &current);
  EXPECT(current == handler);
  MPI_Errhandler_free(&current);
  MPI_Errhandler_free(&handler);
  MPI_Session_call_errhandler(session, MPI_ERR_OTHER);
  EXPECT_EQUAL(handled, MPI_ERR_OTHER);
}

int main(void) {
  MPI_Session_init(MPI_INFO_NULL, MPI_ERRORS_ARE_FATAL, &session);
  communicate();
  describe();
  handle_an_error();
  MPI_Session_finalize(&session);
  EXPECT(session == MPI_SESSION_NULL);
  return verdict();
}
