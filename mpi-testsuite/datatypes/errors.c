/* The error classes of datatype calls. */
#define RANKS 2
#define ERRONEOUS
#include "suite.h"

static MPI_Datatype type;

CHECK(bad_arguments_of_constructors) {
  EXPECT_ERROR(MPI_ERR_COUNT, MPI_Type_contiguous(-1, MPI_INT, &type));
  EXPECT_ERROR(MPI_ERR_TYPE, MPI_Type_contiguous(1, MPI_DATATYPE_NULL, &type));
  EXPECT_ERROR(MPI_ERR_ARG, MPI_Type_contiguous(1, MPI_INT, NULL));
  EXPECT_ERROR(MPI_ERR_COUNT, MPI_Type_vector(1, -1, 1, MPI_INT, &type));
  EXPECT_ERROR(MPI_ERR_COUNT, MPI_Type_indexed(1, (int[]){-1}, (int[]){0}, MPI_INT, &type));
  EXPECT_ERROR(MPI_ERR_TYPE, MPI_Type_create_struct(1, (int[]){1}, (MPI_Aint[]){0},
                                                    (MPI_Datatype[]){MPI_DATATYPE_NULL}, &type));
}

static int subarray(int size, int length, int start, int order) {
  return MPI_Type_create_subarray(1, &size, &length, &start, order, MPI_INT, &type);
}

CHECK(a_subarray_must_fit_its_array) {
  EXPECT_ERROR(MPI_ERR_ARG, subarray(4, 2, 0, -1));
  if (ON_MPICH) return; /* it does not check the sizes */
  EXPECT_ERROR(MPI_ERR_ARG, subarray(4, 5, 0, MPI_ORDER_C));
  EXPECT_ERROR(MPI_ERR_ARG, subarray(4, 2, 3, MPI_ORDER_C));
}

CHECK(predefined_types_are_neither_freed_nor_decoded) {
  int number;
  MPI_Aint address;
  type = MPI_INT;
  EXPECT_ERROR(MPI_ERR_TYPE, MPI_Type_free(&type));
  EXPECT_ERROR(MPI_ERR_TYPE, MPI_Type_get_contents(MPI_INT, 1, 1, 1, &number, &address, &type));
}

CHECK(the_null_type_answers_nothing) {
  int size;
  type = MPI_DATATYPE_NULL;
  EXPECT_ERROR(MPI_ERR_TYPE, MPI_Type_size(type, &size));
  EXPECT_ERROR(MPI_ERR_TYPE, MPI_Type_commit(&type));
  EXPECT_ERROR(MPI_ERR_TYPE, MPI_Type_free(&type));
}

CHECK(no_real_has_three_bytes) {
  EXPECT_ERROR(MPI_ERR_ARG, MPI_Type_match_size(MPI_TYPECLASS_REAL, 3, &type));
}
