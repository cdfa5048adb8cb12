/* The names of MPI-1 that later versions replaced, and old programs still use. */
#define RANKS 2
#include "suite.h"

#include "layout.h"

CHECK(datatype_constructors) {
  MPI_Datatype type;
  MPI_Type_hvector(2, 2, 3 * INT, MPI_INT, &type);
  EXPECT_LAYOUT(type, 1, 0, 1, 3, 4);
  MPI_Type_hindexed(2, (int[]){1, 2}, (MPI_Aint[]){4 * INT, 0}, MPI_INT, &type);
  EXPECT_LAYOUT(type, 1, 4, 0, 1);
}

CHECK(markers_set_the_bounds) {
  MPI_Datatype type;
  MPI_Aint lower, upper, extent;
  MPI_Type_struct(3, (int[]){1, 1, 1}, (MPI_Aint[]){-INT, 0, 2 * INT},
                  (MPI_Datatype[]){MPI_LB, MPI_INT, MPI_UB}, &type);
  MPI_Type_lb(type, &lower);
  MPI_Type_ub(type, &upper);
  MPI_Type_extent(type, &extent);
  EXPECT(lower == -INT && upper == 2 * INT && extent == 3 * INT);
  EXPECT_LAYOUT(type, 3, 0, 3, 6);
}

CHECK(addresses) {
  MPI_Aint old, new;
  MPI_Address(&rank, &old);
  MPI_Get_address(&rank, &new);
  EXPECT_EQUAL(old, new);
}

CHECK(attributes) {
  MPI_Comm copy;
  void *value;
  int key, found;
  MPI_Keyval_create(MPI_DUP_FN, MPI_NULL_DELETE_FN, &key, NULL);
  MPI_Attr_put(WORLD, key, &rank);
  MPI_Comm_dup(WORLD, &copy);
  MPI_Attr_delete(WORLD, key);
  MPI_Attr_get(WORLD, key, &value, &found);
  EXPECT(!found);
  MPI_Attr_get(copy, key, &value, &found);
  EXPECT(found && value == &rank);
  MPI_Comm_free(&copy);
  MPI_Keyval_free(&key);
}

static int handled;

static void remember(MPI_Comm *comm, int *code, ...) {
  (void)comm;
  handled = *code;
}

CHECK(error_handlers) {
  MPI_Errhandler handler, current;
  MPI_Errhandler_create(remember, &handler);
  MPI_Errhandler_set(WORLD, handler);
  MPI_Errhandler_get(WORLD, &current);
  EXPECT(current == handler);
  MPI_Comm_call_errhandler(WORLD, MPI_ERR_OTHER);
  EXPECT_EQUAL(handled, MPI_ERR_OTHER);
  MPI_Errhandler_set(WORLD, MPI_ERRORS_ARE_FATAL);
  MPI_Errhandler_free(&current);
  MPI_Errhandler_free(&handler);
}
