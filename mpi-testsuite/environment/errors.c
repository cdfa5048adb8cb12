/* Error handlers, classes and codes, and the errors of info objects. */
#define RANKS 2
#define ERRONEOUS
#include "suite.h"

#include "objects.h"

static int handled_object, handled_class;

/* Communicators and windows are both ints, so one function serves both. */
static void remember(int *object, int *code, ...) {
  handled_object = *object;
  handled_class = class_of(*code);
}

CHECK(a_handler_is_inherited_and_outlives_its_handle) {
  MPI_Errhandler handler, inherited;
  MPI_Comm parent, child;
  MPI_Comm_create_errhandler(remember, &handler);
  MPI_Comm_dup(WORLD, &parent);
  MPI_Comm_set_errhandler(parent, handler);
  MPI_Comm_split(parent, 0, 0, &child);
  MPI_Comm_get_errhandler(child, &inherited);
  EXPECT(inherited == handler);
  MPI_Errhandler_free(&inherited);
  MPI_Errhandler_free(&handler);
  EXPECT(handler == MPI_ERRHANDLER_NULL);

  EXPECT_ERROR(MPI_ERR_RANK, MPI_Send(NULL, 0, MPI_INT, RANKS, 0, child));
  EXPECT(handled_object == child && handled_class == MPI_ERR_RANK);
  EXPECT_ERROR(MPI_SUCCESS, MPI_Comm_call_errhandler(parent, MPI_ERR_OTHER));
  EXPECT(handled_object == parent && handled_class == MPI_ERR_OTHER);
  MPI_Comm_free(&child);
  MPI_Comm_free(&parent);
}

CHECK(a_window_has_its_own_handler) {
  MPI_Errhandler handler;
  MPI_Win window;
  MPI_Win_create(NULL, 0, 1, MPI_INFO_NULL, WORLD, &window);
  MPI_Win_get_errhandler(window, &handler);
  EXPECT(handler == MPI_ERRORS_ARE_FATAL);
  MPI_Win_create_errhandler(remember, &handler);
  MPI_Win_set_errhandler(window, handler);
  MPI_Errhandler_free(&handler);
  MPI_Win_call_errhandler(window, MPI_ERR_RMA_SYNC);
  EXPECT(handled_object == window && handled_class == MPI_ERR_RMA_SYNC);
  MPI_Win_free(&window);
}

CHECK(every_class_is_its_own_and_has_a_text) {
  for (int class = MPI_SUCCESS; class <= MPI_ERR_RMA_FLAVOR; class ++) {
    char text[MPI_MAX_ERROR_STRING];
    int length;
    EXPECT_ERROR(class, class);
    MPI_Error_string(class, text, &length);
    EXPECT(length > 0 && length == (int)strlen(text));
  }
}

CHECK(a_program_adds_classes_codes_and_texts) {
  char text[MPI_MAX_ERROR_STRING];
  int class, code, length, *last, found;
  MPI_Add_error_class(&class);
  MPI_Add_error_code(class, &code);
  EXPECT_ERROR(class, code);
  MPI_Error_string(code, text, &length);
  EXPECT_TEXT(text, "");
  MPI_Add_error_string(code, "the mesh is tangled");
  MPI_Error_string(code, text, &length);
  EXPECT_TEXT(text, "the mesh is tangled");
  MPI_Comm_get_attr(WORLD, MPI_LASTUSEDCODE, &last, &found);
  EXPECT(found && *last >= class);
}

CHECK(info_objects_refuse_bad_keys_and_values) {
  MPI_Info info = info_with("colour", "red");
  char text[MPI_MAX_INFO_VAL + 2] = "";
  memset(text, 'x', MPI_MAX_INFO_VAL + 1);
  EXPECT_ERROR(MPI_ERR_INFO_KEY, MPI_Info_set(info, text, "long"));
  EXPECT_ERROR(MPI_ERR_INFO_VALUE, MPI_Info_set(info, "long", text));
  EXPECT_ERROR(MPI_ERR_INFO_NOKEY, MPI_Info_delete(info, "shape"));
  EXPECT_ERROR(MPI_ERR_ARG, MPI_Info_get_nthkey(info, 1, text));
  MPI_Info_free(&info);
}

CHECK(a_program_deletes_what_it_added) {
  char text[MPI_MAX_ERROR_STRING];
  int class, code, length;
  MPI_Add_error_class(&class);
  MPI_Add_error_code(class, &code);
  MPI_Add_error_string(code, "the mesh is torn");
  EXPECT_ERROR(MPI_SUCCESS, MPIX_Delete_error_string(code));
  MPI_Error_string(code, text, &length);
  EXPECT_TEXT(text, "");
  EXPECT_ERROR(MPI_SUCCESS, MPIX_Delete_error_code(code));
  EXPECT_ERROR(MPI_SUCCESS, MPIX_Delete_error_class(class));
}

static int refuse_to_copy(MPI_Datatype type, int key, void *state, void *in, void *out, int *keep) {
  (void)type, (void)key, (void)state, (void)in, (void)out, (void)keep;
  return MPI_ERR_OTHER;
}

CHECK(a_duplication_that_fails_leaves_a_null_handle) {
  MPI_Datatype copy = MPI_INT;
  int key;
  MPI_Type_create_keyval(refuse_to_copy, MPI_TYPE_NULL_DELETE_FN, &key, NULL);
  MPI_Type_set_attr(MPI_DOUBLE, key, NULL);
  EXPECT_ERROR(MPI_ERR_OTHER, MPI_Type_dup(MPI_DOUBLE, &copy));
  EXPECT(copy == MPI_DATATYPE_NULL);
  MPI_Type_delete_attr(MPI_DOUBLE, key);
  MPI_Type_free_keyval(&key);
}
