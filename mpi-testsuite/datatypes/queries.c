/* Sizes, names and decoding of datatypes. */
#define RANKS 2
#include "suite.h"

#include <stdint.h>
#include <wchar.h>

#define NAMED(type, c_type)                                                                        \
  { type, #type, sizeof(c_type) }

CHECK(predefined_types_have_their_names_and_sizes) {
  const struct {
    MPI_Datatype type;
    const char *name;
    int size;
  } all[] = {
      NAMED(MPI_CHAR, char),
      NAMED(MPI_BYTE, char),
      NAMED(MPI_WCHAR, wchar_t),
      NAMED(MPI_UNSIGNED_SHORT, short),
      NAMED(MPI_INT, int),
      NAMED(MPI_LONG, long),
      NAMED(MPI_UNSIGNED_LONG_LONG, long long),
      NAMED(MPI_FLOAT, float),
      NAMED(MPI_LONG_DOUBLE, long double),
      NAMED(MPI_C_BOOL, _Bool),
      NAMED(MPI_INT16_T, int16_t),
      NAMED(MPI_UINT64_T, uint64_t),
      NAMED(MPI_C_DOUBLE_COMPLEX, double _Complex),
      NAMED(MPI_AINT, MPI_Aint),
      NAMED(MPI_OFFSET, MPI_Offset),
      NAMED(MPI_COUNT, MPI_Count),
      NAMED(MPI_2INT, int[2]),
  };
  for (int i = 0; i < LENGTH(all); i++) {
    char name[MPI_MAX_OBJECT_NAME];
    int size, length;
    MPI_Type_size(all[i].type, &size);
    MPI_Type_get_name(all[i].type, name, &length);
    EXPECT_TEXT(name, all[i].name);
    EXPECT_EQUAL(size, all[i].size);
  }
}

CHECK(a_derived_type_takes_a_name) {
  MPI_Datatype type;
  char name[MPI_MAX_OBJECT_NAME];
  int length;
  MPI_Type_contiguous(2, MPI_INT, &type);
  MPI_Type_get_name(type, name, &length);
  EXPECT_TEXT(name, "");
  MPI_Type_set_name(type, "edge");
  MPI_Type_get_name(type, name, &length);
  EXPECT_TEXT(name, "edge");
  EXPECT_EQUAL(length, 4);
  MPI_Type_free(&type);
}

CHECK(a_type_may_be_larger_than_an_int_can_count) {
  const MPI_Count count = 1 << 30;
  MPI_Datatype type;
  MPI_Count size, first, extent;
  int small_size;
  MPI_Type_vector(count, 1, 2, MPI_DOUBLE, &type);
  MPI_Type_size(type, &small_size);
  EXPECT_EQUAL(small_size, MPI_UNDEFINED);
  MPI_Type_size_x(type, &size);
  EXPECT_EQUAL(size, 8 * count);
  MPI_Type_get_extent_x(type, &first, &extent);
  EXPECT(first == 0 && extent == 16 * count - 8);
  MPI_Type_get_true_extent_x(type, &first, &extent);
  EXPECT(first == 0 && extent == 16 * count - 8);
  MPI_Type_free(&type);
}

static struct {
  int combiner, lengths[3];
  int ints[16];
  MPI_Aint addresses[4];
  MPI_Datatype types[4];
} decoded;

static void decode(MPI_Datatype type) {
  int *n = decoded.lengths;
  MPI_Type_get_envelope(type, &n[0], &n[1], &n[2], &decoded.combiner);
  if (decoded.combiner == MPI_COMBINER_NAMED) return;
  MPI_Type_get_contents(type, n[0], n[1], n[2], decoded.ints, decoded.addresses, decoded.types);
}

CHECK(decoding_gives_back_the_arguments) {
  MPI_Datatype indexed, mixed;
  decode(MPI_INT);
  EXPECT_EQUAL(decoded.combiner, MPI_COMBINER_NAMED);
  MPI_Type_indexed(2, (int[]){3, 4}, (int[]){9, 0}, MPI_FLOAT, &indexed);
  MPI_Type_create_struct(2, (int[]){1, 5}, (MPI_Aint[]){8, 80}, (MPI_Datatype[]){MPI_INT, indexed},
                         &mixed);
  MPI_Type_free(&indexed);

  decode(mixed);
  EXPECT_EQUAL(decoded.combiner, MPI_COMBINER_STRUCT);
  EXPECT_ARRAY(decoded.lengths, 3, 2, 2);
  EXPECT_ARRAY(decoded.ints, 2, 1, 5);
  EXPECT_ARRAY(decoded.addresses, 8, 80);
  EXPECT(decoded.types[0] == MPI_INT);

  indexed = decoded.types[1];
  decode(indexed);
  EXPECT_EQUAL(decoded.combiner, MPI_COMBINER_INDEXED);
  EXPECT_ARRAY(decoded.ints, 2, 3, 4, 9, 0);
  EXPECT(decoded.types[0] == MPI_FLOAT);
  MPI_Type_free(&indexed);
  MPI_Type_free(&mixed);
}

CHECK(a_subarray_decodes_as_one) {
  MPI_Datatype type;
  MPI_Type_create_subarray(2, (int[]){8, 9}, (int[]){3, 4}, (int[]){1, 2}, MPI_ORDER_C, MPI_INT,
                           &type);
  decode(type);
  EXPECT_EQUAL(decoded.combiner, MPI_COMBINER_SUBARRAY);
  EXPECT_ARRAY(decoded.ints, 2, 8, 9, 3, 4, 1, 2, MPI_ORDER_C);
  MPI_Type_free(&type);
}

CHECK(large_counts_decode_apart) {
  MPI_Datatype type, inner;
  MPI_Count n[4], counts[3];
  int combiner;
  MPI_Type_vector_c(2, 3, 5000000000, MPI_CHAR, &type);
  MPI_Type_get_envelope_c(type, &n[0], &n[1], &n[2], &n[3], &combiner);
  EXPECT_EQUAL(combiner, MPI_COMBINER_VECTOR);
  EXPECT_ARRAY(n, 0, 0, 3, 1);
  MPI_Type_get_contents_c(type, 0, 0, 3, 1, NULL, NULL, counts, &inner);
  EXPECT_ARRAY(counts, 2, 3, 5000000000);
  MPI_Type_free(&type);
}

static int bytes_in(MPI_Datatype type) {
  int size;
  MPI_Type_size(type, &size);
  return size;
}

CHECK(fortran_kinds_find_their_sizes) {
  MPI_Datatype type;
  MPI_Type_match_size(MPI_TYPECLASS_REAL, 8, &type);
  EXPECT_EQUAL(bytes_in(type), 8);
  MPI_Type_create_f90_integer(9, &type);
  EXPECT_EQUAL(bytes_in(type), 4);
  MPI_Type_create_f90_complex(6, MPI_UNDEFINED, &type);
  EXPECT_EQUAL(bytes_in(type), 8);
  MPI_Type_create_f90_real(15, 300, &type);
  EXPECT_EQUAL(bytes_in(type), 8);
  decode(type);
  EXPECT_EQUAL(decoded.combiner, MPI_COMBINER_F90_REAL);
  EXPECT_ARRAY(decoded.ints, 15, 300);
}
