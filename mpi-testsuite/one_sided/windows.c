/* The four flavours of window, and what a window says of itself. */
#define RANKS 3
#include "suite.h"

#include "large_count.h"
#include "objects.h"
#include "window.h"

static void *attribute(int key) {
  void *value;
  int found;
  MPI_Win_get_attr(window, key, &value, &found);
  EXPECT(found);
  return value;
}

static void expect_window(int flavour, void *base, MPI_Aint size, int unit) {
  EXPECT_EQUAL(*(int *)attribute(MPI_WIN_CREATE_FLAVOR), flavour);
  EXPECT(attribute(MPI_WIN_BASE) == base);
  EXPECT_EQUAL(*(MPI_Aint *)attribute(MPI_WIN_SIZE), size);
  EXPECT_EQUAL(*(int *)attribute(MPI_WIN_DISP_UNIT), unit);
}

static void put_rank_to_the_right(MPI_Aint displacement) {
  MPI_Win_fence(0, window);
  MPI_Put(&rank, 1, MPI_INT, right, displacement, 1, MPI_INT, window);
  MPI_Win_fence(0, window);
}

CHECK(a_window_has_a_group_a_name_and_hints) {
  MPI_Info info = info_with("accumulate_ordering", "none");
  MPI_Group group;
  char name[MPI_MAX_OBJECT_NAME];
  int length;
  open_window();
  expect_window(MPI_WIN_FLAVOR_CREATE, cells, sizeof cells, sizeof(int));
  int model = *(int *)attribute(MPI_WIN_MODEL);
  EXPECT(model == MPI_WIN_UNIFIED || model == MPI_WIN_SEPARATE);
  MPI_Win_get_group(window, &group);
  EXPECT(same_groups(group, GROUP(0, 1, 2)));
  MPI_Win_set_name(window, "halo");
  MPI_Win_get_name(window, name, &length);
  EXPECT_TEXT(name, "halo");
  MPI_Win_set_info(window, info);
  MPI_Info_free(&info);
  MPI_Win_get_info(window, &info);
  EXPECT(info_held(info, "accumulate_ordering", "none"));
  MPI_Win_free(&window);
}

CHECK(displacements_count_in_the_unit_of_the_target) {
  const int unit = (rank + 1) * sizeof(int);
  int *memory;
  MPI_Win_allocate(16 * sizeof(int), unit, MPI_INFO_NULL, WORLD, &memory, &window);
  expect_window(MPI_WIN_FLAVOR_ALLOCATE, memory, 16 * sizeof(int), unit);
  put_rank_to_the_right(2);
  EXPECT_EQUAL(memory[2 * (rank + 1)], left);
  MPI_Win_free(&window);
}

CHECK(a_dynamic_window_takes_addresses) {
  int *memory;
  MPI_Aint address;
  MPI_Alloc_mem(sizeof(int), MPI_INFO_NULL, &memory);
  MPI_Win_create_dynamic(MPI_INFO_NULL, WORLD, &window);
  expect_window(MPI_WIN_FLAVOR_DYNAMIC, MPI_BOTTOM, 0, 1);
  MPI_Win_attach(window, memory, sizeof(int));
  MPI_Get_address(memory, &address);
  MPI_Sendrecv_replace(&address, 1, MPI_AINT, left, 0, right, 0, WORLD, MPI_STATUS_IGNORE);
  put_rank_to_the_right(address);
  EXPECT_EQUAL(*memory, left);
  MPI_Win_detach(window, memory);
  MPI_Win_free(&window);
  MPI_Free_mem(memory);
}

CHECK(shared_memory_is_contiguous_across_a_host) {
  MPI_Comm host;
  MPI_Aint size;
  displacement_t unit;
  int *own, *first;
  MPI_Comm_split_type(WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &host);
  MPI_Win_allocate_shared(sizeof(int), sizeof(int), MPI_INFO_NULL, host, &own, &window);
  expect_window(MPI_WIN_FLAVOR_SHARED, own, sizeof(int), sizeof(int));
  MPI_Win_shared_query(window, 0, &size, &unit, &first);
  EXPECT(size == sizeof(int) && unit == sizeof(int) && own == first + rank_in(host));
  MPI_Win_fence(0, window);
  *own = 100 + rank_in(host);
  MPI_Win_fence(0, window);
  EXPECT_EACH(first, size_of(host), 100 + i);
  MPI_Win_free(&window);
  MPI_Comm_free(&host);
}
