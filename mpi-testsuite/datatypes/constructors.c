/* The type map and the bounds that each constructor gives. */
#define RANKS 2
#include "suite.h"

#include "large_count.h"
#include "layout.h"

static MPI_Datatype type;

CHECK(contiguous) {
  MPI_Type_contiguous(3, MPI_INT, &type);
  EXPECT_BOUNDS(type, 0, 3);
  EXPECT_LAYOUT(type, 2, 0, 1, 2, 3, 4, 5);
}

CHECK(vectors) {
  MPI_Type_vector(2, 2, 3, MPI_INT, &type);
  EXPECT_BOUNDS(type, 0, 5);
  EXPECT_LAYOUT(type, 2, 0, 1, 3, 4, 5, 6, 8, 9);
  MPI_Type_create_hvector(3, 1, -2 * INT, MPI_INT, &type);
  EXPECT_BOUNDS(type, -4, 5);
  EXPECT_LAYOUT(type, 2, 0, -2, -4, 5, 3, 1);
}

CHECK(indexed_blocks_keep_their_order_and_skip_empty_ones) {
  MPI_Type_indexed(3, (count_t[]){2, 0, 1}, (count_t[]){4, 20, 1}, MPI_INT, &type);
  EXPECT_BOUNDS(type, 1, 5);
  EXPECT_LAYOUT(type, 2, 4, 5, 1, 9, 10, 6);
  MPI_Type_create_hindexed(2, (count_t[]){1, 2}, (bytes_t[]){3 * INT, -INT}, MPI_INT, &type);
  EXPECT_BOUNDS(type, -1, 5);
  EXPECT_LAYOUT(type, 1, 3, -1, 0);
}

CHECK(indexed_blocks_of_one_length) {
  MPI_Type_create_indexed_block(2, 2, (count_t[]){5, 0}, MPI_INT, &type);
  EXPECT_LAYOUT(type, 1, 5, 6, 0, 1);
  MPI_Type_create_hindexed_block(2, 2, (bytes_t[]){INT, 4 * INT}, MPI_INT, &type);
  EXPECT_LAYOUT(type, 1, 1, 2, 4, 5);
}

CHECK(a_struct_outlives_its_parts) {
  MPI_Datatype part;
  MPI_Type_vector(2, 1, 2, MPI_INT, &part);
  MPI_Type_create_struct(2, (count_t[]){2, 1}, (bytes_t[]){2 * INT, 0},
                         (MPI_Datatype[]){part, MPI_INT}, &type);
  MPI_Type_free(&part);
  EXPECT(part == MPI_DATATYPE_NULL);
  EXPECT_BOUNDS(type, 0, 8);
  EXPECT_LAYOUT(type, 1, 2, 4, 5, 7, 0);
}

CHECK(a_resized_column_transposes) {
  MPI_Datatype column;
  MPI_Type_vector(2, 1, 3, MPI_INT, &column);
  MPI_Type_create_resized(column, 0, INT, &type);
  MPI_Type_free(&column);
  bytes_t first, span;
  MPI_Type_get_extent(type, &first, &span);
  EXPECT(first == 0 && span == INT);
  MPI_Type_get_true_extent(type, &first, &span);
  EXPECT(first == 0 && span == 4 * INT);
  EXPECT_LAYOUT(type, 3, 0, 3, 1, 4, 2, 5);
}

CHECK(set_bounds_pass_to_copies_and_enclosing_types) {
  MPI_Datatype padded, copy;
  MPI_Type_create_resized(MPI_INT, -INT, 3 * INT, &padded);
  MPI_Type_dup(padded, &copy);
  MPI_Type_contiguous(2, copy, &type);
  EXPECT_BOUNDS(type, -1, 6);
  EXPECT_LAYOUT(type, 2, 0, 3, 6, 9);
  EXPECT_LAYOUT(copy, 2, 0, 3);
  MPI_Type_free(&padded);
}

CHECK(subarrays_in_both_orders) {
  const count_t sizes[] = {3, 4}, lengths[] = {2, 2}, starts[] = {1, 2};
  MPI_Type_create_subarray(2, sizes, lengths, starts, MPI_ORDER_C, MPI_INT, &type);
  EXPECT_BOUNDS(type, 0, 12);
  EXPECT_LAYOUT(type, 1, 6, 7, 10, 11);
  MPI_Type_create_subarray(2, sizes, lengths, starts, MPI_ORDER_FORTRAN, MPI_INT, &type);
  EXPECT_LAYOUT(type, 1, 7, 8, 10, 11);
}

/* The share of the last of 2 x 2 processes in an array of 3 x 7. */
static void distribute(int order) {
  MPI_Type_create_darray(
      4, 3, 2, (count_t[]){3, 7}, (int[]){MPI_DISTRIBUTE_BLOCK, MPI_DISTRIBUTE_CYCLIC},
      (int[]){MPI_DISTRIBUTE_DFLT_DARG, 2}, (int[]){2, 2}, order, MPI_INT, &type);
}

CHECK(distributed_arrays_with_ragged_last_blocks) {
  distribute(MPI_ORDER_C);
  EXPECT_BOUNDS(type, 0, 21);
  EXPECT_LAYOUT(type, 1, 16, 17, 20);
  distribute(MPI_ORDER_FORTRAN);
  EXPECT_LAYOUT(type, 1, 8, 11, 20);
}

CHECK(an_empty_type_has_no_size_and_no_extent) {
  count_t size;
  MPI_Type_vector(0, 3, 5, MPI_INT, &type);
  MPI_Type_size(type, &size);
  EXPECT_EQUAL(size, 0);
  EXPECT_BOUNDS(type, 0, 0);
  MPI_Type_free(&type);
}
