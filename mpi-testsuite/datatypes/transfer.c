/* Messages of derived types: structs, absolute addresses, partial items and packing. */
#define RANKS 2
#include "suite.h"

#include "large_count.h"
#include "objects.h"

#include <stddef.h>

struct particle {
  char kind;
  double mass;
  short cell[3];
};

static MPI_Datatype particle_type(void) {
  const bytes_t offsets[] = {offsetof(struct particle, kind), offsetof(struct particle, mass),
                             offsetof(struct particle, cell)};
  MPI_Datatype type;
  MPI_Type_create_struct(3, (count_t[]){1, 1, 3}, offsets,
                         (MPI_Datatype[]){MPI_CHAR, MPI_DOUBLE, MPI_SHORT}, &type);
  MPI_Type_commit(&type);
  return type;
}

CHECK(a_struct_is_padded_as_the_compiler_pads_it) {
  MPI_Datatype type = particle_type();
  struct particle two[] = {{'a', rank, {1, 2, 3}}, {'b', rank + 0.5, {4, 5, 6}}};
  MPI_Sendrecv_replace(two, 2, type, right, 0, left, 0, WORLD, MPI_STATUS_IGNORE);
  EXPECT(two[0].mass == left && two[1].mass == left + 0.5 && two[1].kind == 'b');
  EXPECT_ARRAY(two[1].cell, 4, 5, 6);
  MPI_Type_free(&type);
}

CHECK(the_two_sides_may_differ_in_layout) {
  static int out[2 * LARGE], in[3 * LARGE / 2];
  MPI_Datatype singles = every_other_int(LARGE), pairs;
  MPI_Type_vector(LARGE / 2, 2, 3, MPI_INT, &pairs);
  MPI_Type_commit(&pairs);
  FILL(out, 2 * LARGE, i / 2 + 1);
  MPI_Sendrecv(out, 1, singles, right, 0, in, 1, pairs, left, 0, WORLD, MPI_STATUS_IGNORE);
  EXPECT_EACH(in, LENGTH(in), i % 3 == 2 ? 0 : i - i / 3 + 1);
  MPI_Type_free(&singles);
  MPI_Type_free(&pairs);
}

CHECK(absolute_addresses_reach_stack_and_globals) {
  static int global;
  int local = rank + 20;
  global = rank + 10;
  MPI_Aint of_global, of_local;
  MPI_Get_address(&global, &of_global);
  MPI_Get_address(&local, &of_local);
  EXPECT_EQUAL(MPI_Aint_add(of_global, MPI_Aint_diff(of_local, of_global)), of_local);
  MPI_Datatype both;
  MPI_Type_create_hindexed_block(2, 1, (bytes_t[]){of_global, of_local}, MPI_INT, &both);
  MPI_Type_commit(&both);
  if (rank == 0) MPI_Ssend(MPI_BOTTOM, 1, both, 1, 0, WORLD);
  else MPI_Recv(MPI_BOTTOM, 1, both, 0, 0, WORLD, MPI_STATUS_IGNORE);
  EXPECT(global == 10 && local == 20);
  MPI_Type_free(&both);
}

CHECK(a_partial_item_has_elements_but_no_count) {
  MPI_Datatype type = every_other_int(2);
  MPI_Status status;
  int out[] = {1, 2, 3}, in[8] = {0};
  count_t elements;
  MPI_Sendrecv(out, 3, MPI_INT, right, 0, in, 2, type, left, 0, WORLD, &status);
  EXPECT_ARRAY(in, 1, 0, 2, 0, 3, 0, 0, 0);
  EXPECT_EQUAL(count_of(&status, type), MPI_UNDEFINED);
  MPI_Get_elements(&status, type, &elements);
  EXPECT_EQUAL(elements, 3);
  MPI_Type_free(&type);
}

CHECK(packed_data_travels_and_unpacks) {
  MPI_Datatype type = every_other_int(2);
  char packed[64];
  int ints[] = {rank, -1, 7, -1};
  double real = rank + 0.25;
  count_t position = 0, bound;
  MPI_Pack(ints, 1, type, packed, sizeof packed, &position, WORLD);
  MPI_Pack_size(1, type, WORLD, &bound);
  EXPECT(0 < position && position <= bound);
  MPI_Pack(&real, 1, MPI_DOUBLE, packed, sizeof packed, &position, WORLD);
  count_t length = position;
  MPI_Sendrecv_replace(packed, length, MPI_PACKED, right, 0, left, 0, WORLD, MPI_STATUS_IGNORE);
  position = 0;
  MPI_Unpack(packed, length, &position, ints, 2, MPI_INT, WORLD);
  MPI_Unpack(packed, length, &position, &real, 1, MPI_DOUBLE, WORLD);
  EXPECT_ARRAY(ints, left, 7, 7, -1);
  EXPECT(real == left + 0.25 && position == length);
  MPI_Type_free(&type);
}

CHECK(external32_is_big_endian) {
  MPI_Datatype type = every_other_int(2);
  unsigned char packed[16];
  int ints[] = {0x01020304, 9, -2, 9}, back[2];
  float real = 1.0f;
  bytes_t position = 0, size;
  MPI_Pack_external_size("external32", 1, type, &size);
  EXPECT_EQUAL(size, 8);
  MPI_Pack_external("external32", ints, 1, type, packed, sizeof packed, &position);
  MPI_Pack_external("external32", &real, 1, MPI_FLOAT, packed, sizeof packed, &position);
  EXPECT_ARRAY(packed, 1, 2, 3, 4, 0xff, 0xff, 0xff, 0xfe, 0x3f, 0x80, 0, 0);
  position = 0;
  MPI_Unpack_external("external32", packed, sizeof packed, &position, back, 2, MPI_INT);
  EXPECT_ARRAY(back, 0x01020304, -2);
  EXPECT_EQUAL(position, 8);
  MPI_Type_free(&type);
}
