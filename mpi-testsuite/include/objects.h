/* Objects that several chapters need. The caller frees them. */

/* `count` ints with a gap of one int after each. */
static inline MPI_Datatype every_other_int(int count) {
  MPI_Datatype vector, padded;
  MPI_Type_vector(count, 1, 2, MPI_INT, &vector);
  MPI_Type_create_resized(vector, 0, 2 * count * sizeof(int), &padded);
  MPI_Type_free(&vector);
  MPI_Type_commit(&padded);
  return padded;
}

/* The group of these ranks of WORLD. */
#define GROUP(...) group_of(LENGTH(((int[]){__VA_ARGS__})), (int[]){__VA_ARGS__})

static inline MPI_Group group_of(int count, const int ranks[]) {
  MPI_Group world, chosen;
  MPI_Comm_group(WORLD, &world);
  MPI_Group_incl(world, count, ranks, &chosen);
  MPI_Group_free(&world);
  return chosen;
}

/* Frees both groups, and says whether they had the same members in the same order. */
static inline int same_groups(MPI_Group one, MPI_Group other) {
  int result;
  MPI_Group_compare(one, other, &result);
  MPI_Group_free(&one);
  MPI_Group_free(&other);
  return result == MPI_IDENT;
}

/* Joins the ranks below `boundary` to the others. */
static inline MPI_Comm intercommunicator(int boundary) {
  MPI_Comm side, inter;
  MPI_Comm_split(WORLD, rank < boundary, rank, &side);
  MPI_Intercomm_create(side, 0, WORLD, rank < boundary ? boundary : 0, 99, &inter);
  MPI_Comm_free(&side);
  return inter;
}

static inline MPI_Info info_with(const char *key, const char *value) {
  MPI_Info info;
  MPI_Info_create(&info);
  MPI_Info_set(info, key, value);
  return info;
}

/* Frees `info`, and says whether it gave that value to that key. */
static inline int info_held(MPI_Info info, const char *key, const char *value) {
  char text[MPI_MAX_INFO_VAL + 1];
  int found;
  MPI_Info_get(info, key, MPI_MAX_INFO_VAL, text, &found);
  MPI_Info_free(&info);
  return found && strcmp(text, value) == 0;
}
