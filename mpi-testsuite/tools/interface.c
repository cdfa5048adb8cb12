/* The tool information interface, in what holds however few variables a library has. */
#define RANKS 2
#include "suite.h"

enum { NO_SUCH = 1000000 };

static char name[256], text[256];
static int name_length = sizeof name, text_length = sizeof text;
static int number, verbosity, binding, flag;
static MPI_Datatype type;
static MPI_T_enum names;

#define NAME name, &name_length
#define TEXT text, &text_length
#define EXPECT_COUNT(call) EXPECT(call(&number) == MPI_SUCCESS && number >= 0)
#define EXPECT_BAD_INDEX(call) EXPECT_EQUAL(call, MPI_T_ERR_INVALID_INDEX)
#define EXPECT_BAD_NAME(call) EXPECT_EQUAL(call, MPI_T_ERR_INVALID_NAME)
#define EXPECT_BAD_HANDLE(call) EXPECT_EQUAL(call, MPI_T_ERR_INVALID_HANDLE)

static void start(void) { EXPECT_EQUAL(MPI_T_init_thread(MPI_THREAD_SINGLE, &flag), MPI_SUCCESS); }

CHECK(starts_and_ends_nest) {
  EXPECT_EQUAL(MPI_T_cvar_get_num(&number), MPI_T_ERR_NOT_INITIALIZED);
  start();
  start();
  EXPECT_EQUAL(MPI_T_finalize(), MPI_SUCCESS);
  EXPECT_COUNT(MPI_T_cvar_get_num);
}

CHECK(control_variables) {
  MPI_T_cvar_handle handle = MPI_T_CVAR_HANDLE_NULL;
  EXPECT_BAD_NAME(MPI_T_cvar_get_index("no such", &number));
  EXPECT_BAD_INDEX(
      MPI_T_cvar_get_info(NO_SUCH, NAME, &verbosity, &type, &names, TEXT, &binding, &flag));
  EXPECT_BAD_INDEX(MPI_T_cvar_handle_alloc(NO_SUCH, NULL, &handle, &number));
  EXPECT_BAD_HANDLE(MPI_T_cvar_read(handle, text));
  EXPECT_BAD_HANDLE(MPI_T_cvar_write(handle, text));
  EXPECT_BAD_HANDLE(MPI_T_enum_get_info(MPI_T_ENUM_NULL, &number, NAME));
  EXPECT_BAD_HANDLE(MPI_T_enum_get_item(MPI_T_ENUM_NULL, 0, &number, NAME));
}

CHECK(performance_variables) {
  MPI_T_pvar_session session;
  MPI_T_pvar_handle handle = MPI_T_PVAR_HANDLE_NULL;
  EXPECT_COUNT(MPI_T_pvar_get_num);
  EXPECT_BAD_NAME(MPI_T_pvar_get_index("no such", MPI_T_PVAR_CLASS_COUNTER, &number));
  EXPECT_BAD_INDEX(MPI_T_pvar_get_info(NO_SUCH, NAME, &verbosity, &number, &type, &names, TEXT,
                                       &binding, &flag, &flag, &flag));
  EXPECT_EQUAL(MPI_T_pvar_session_create(&session), MPI_SUCCESS);
  /* MPICH crashes on this index. */
  if (!ON_MPICH)
    EXPECT_BAD_INDEX(MPI_T_pvar_handle_alloc(session, NO_SUCH, NULL, &handle, &number));
  EXPECT_EQUAL(MPI_T_pvar_start(session, MPI_T_PVAR_ALL_HANDLES), MPI_SUCCESS);
  EXPECT_EQUAL(MPI_T_pvar_stop(session, MPI_T_PVAR_ALL_HANDLES), MPI_SUCCESS);
  EXPECT_EQUAL(MPI_T_pvar_reset(session, MPI_T_PVAR_ALL_HANDLES), MPI_SUCCESS);
  EXPECT_BAD_HANDLE(MPI_T_pvar_read(session, handle, text));
  EXPECT_BAD_HANDLE(MPI_T_pvar_write(session, handle, text));
  EXPECT_BAD_HANDLE(MPI_T_pvar_readreset(session, handle, text));
  EXPECT_BAD_HANDLE(MPI_T_pvar_handle_free(session, &handle));
  EXPECT_EQUAL(MPI_T_pvar_session_free(&session), MPI_SUCCESS);
  EXPECT(session == MPI_T_PVAR_SESSION_NULL);
}

CHECK(categories) {
  EXPECT_COUNT(MPI_T_category_get_num);
  EXPECT_COUNT(MPI_T_category_changed);
  EXPECT_BAD_NAME(MPI_T_category_get_index("no such", &number));
  EXPECT_BAD_INDEX(MPI_T_category_get_info(NO_SUCH, NAME, TEXT, &number, &number, &number));
  EXPECT_BAD_INDEX(MPI_T_category_get_cvars(NO_SUCH, 1, &number));
  EXPECT_BAD_INDEX(MPI_T_category_get_pvars(NO_SUCH, 1, &number));
  EXPECT_BAD_INDEX(MPI_T_category_get_categories(NO_SUCH, 1, &number));
  EXPECT_BAD_INDEX(MPI_T_category_get_num_events(NO_SUCH, &number));
  EXPECT_BAD_INDEX(MPI_T_category_get_events(NO_SUCH, 1, &number));
}

CHECK(events_and_their_sources) {
  EXPECT_COUNT(MPI_T_event_get_num);
  EXPECT_COUNT(MPI_T_source_get_num);
}

CHECK(the_last_end_closes_the_interface) {
  EXPECT_EQUAL(MPI_T_finalize(), MPI_SUCCESS);
  EXPECT_EQUAL(MPI_T_finalize(), MPI_T_ERR_NOT_INITIALIZED);
}
