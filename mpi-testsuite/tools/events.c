/* A simulation has no tool events, so no index, name or handle of one is valid. */
#define RANKS 2
#define SIMULATION_ONLY
#include "suite.h"

static int number;
static MPI_Count ticks;
static MPI_Info info;

#define EXPECT_BAD_HANDLE(call) EXPECT_EQUAL(call, MPI_T_ERR_INVALID_HANDLE)

CHECK(no_event_or_source_exists) {
  MPI_T_event_registration registration;
  MPI_T_source_order order;
  MPI_T_init_thread(MPI_THREAD_SINGLE, &number);
  EXPECT_EQUAL(MPI_T_event_get_index("send", &number), MPI_T_ERR_INVALID_NAME);
  const int codes[] = {
      MPI_T_event_get_info(0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, &info, NULL, NULL, NULL),
      MPI_T_event_handle_alloc(0, NULL, MPI_INFO_NULL, &registration),
      MPI_T_source_get_info(0, NULL, NULL, NULL, NULL, &order, &ticks, &ticks, &info),
      MPI_T_source_get_timestamp(0, &ticks),
  };
  EXPECT_EACH(codes, LENGTH(codes), MPI_T_ERR_INVALID_INDEX);
  MPI_T_finalize();
}

CHECK(no_handle_is_valid) {
  const MPI_T_cb_safety safety = MPI_T_CB_REQUIRE_NONE;
  MPI_T_cvar_handle variable = MPI_T_CVAR_HANDLE_NULL;
  MPI_T_init_thread(MPI_THREAD_SINGLE, &number);
  EXPECT_BAD_HANDLE(MPI_T_cvar_handle_free(&variable));
  EXPECT_BAD_HANDLE(MPI_T_event_handle_get_info(NULL, &info));
  EXPECT_BAD_HANDLE(MPI_T_event_handle_set_info(NULL, MPI_INFO_NULL));
  EXPECT_BAD_HANDLE(MPI_T_event_register_callback(NULL, safety, MPI_INFO_NULL, NULL, NULL));
  EXPECT_BAD_HANDLE(MPI_T_event_callback_get_info(NULL, safety, &info));
  EXPECT_BAD_HANDLE(MPI_T_event_callback_set_info(NULL, safety, MPI_INFO_NULL));
  EXPECT_BAD_HANDLE(MPI_T_event_set_dropped_handler(NULL, NULL));
  EXPECT_BAD_HANDLE(MPI_T_event_handle_free(NULL, NULL, NULL));
  EXPECT_BAD_HANDLE(MPI_T_event_read(NULL, 0, &number));
  EXPECT_BAD_HANDLE(MPI_T_event_copy(NULL, &number));
  EXPECT_BAD_HANDLE(MPI_T_event_get_source(NULL, &number));
  EXPECT_BAD_HANDLE(MPI_T_event_get_timestamp(NULL, &ticks));
  MPI_T_finalize();
}
