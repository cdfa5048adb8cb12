/* Each rank writes a column of one HDF5 dataset; then rank 0 reads it all back without MPI-IO. */
#include <hdf5.h>
#include <stdio.h>

enum { ROWS = 100, COLUMNS = 8 };

static void write_column(int rank) {
  hid_t access = H5Pcreate(H5P_FILE_ACCESS), transfer = H5Pcreate(H5P_DATASET_XFER);
  H5Pset_fapl_mpio(access, MPI_COMM_WORLD, MPI_INFO_NULL);
  H5Pset_dxpl_mpio(transfer, H5FD_MPIO_COLLECTIVE);
  hid_t file = H5Fcreate("grid.h5", H5F_ACC_TRUNC, H5P_DEFAULT, access);
  hid_t grid = H5Screate_simple(2, (hsize_t[]){ROWS, COLUMNS}, NULL);
  hid_t column = H5Screate_simple(1, (hsize_t[]){ROWS}, NULL);
  hid_t set = H5Dcreate2(file, "grid", H5T_NATIVE_INT, grid, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
  H5Sselect_hyperslab(grid, H5S_SELECT_SET, (hsize_t[]){0, rank}, NULL, (hsize_t[]){ROWS, 1}, NULL);
  int values[ROWS];
  for (int row = 0; row < ROWS; row++) values[row] = row * COLUMNS + rank;
  H5Dwrite(set, H5T_NATIVE_INT, column, grid, transfer, values);
  H5Dclose(set);
  H5Fclose(file);
}

static void count_right_cells(void) {
  int values[ROWS * COLUMNS] = {0}, right = 0;
  hid_t file = H5Fopen("grid.h5", H5F_ACC_RDONLY, H5P_DEFAULT);
  hid_t set = H5Dopen2(file, "grid", H5P_DEFAULT);
  H5Dread(set, H5T_NATIVE_INT, H5S_ALL, H5S_ALL, H5P_DEFAULT, values);
  for (int i = 0; i < ROWS * COLUMNS; i++) right += values[i] == i;
  printf("%d cells are right\n", right);
  H5Dclose(set);
  H5Fclose(file);
}

int main(void) {
  int rank;
  MPI_Init(NULL, NULL);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  write_column(rank);
  if (rank == 0) count_right_cells();
  return MPI_Finalize();
}
