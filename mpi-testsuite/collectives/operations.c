/* The predefined operations, on each family of types. */
#define RANKS 3
#include "suite.h"

#include <complex.h>
#include <stdint.h>

/* The ranks give `a`, `b` and `c`. */
#define EXPECT_REDUCTION(c_type, type, op, a, b, c, wanted)                                        \
  do {                                                                                             \
    c_type given[] = {a, b, c}, result;                                                            \
    MPI_Allreduce(&given[rank], &result, 1, type, op, WORLD);                                      \
    expect_equal(__LINE__, #op " right on " #type, result == (c_type)(wanted), 1);                 \
  } while (0)

#define EXPECT_ARITHMETIC(c_type, type)                                                            \
  EXPECT_REDUCTION(c_type, type, MPI_SUM, 3, 7, 5, 15);                                            \
  EXPECT_REDUCTION(c_type, type, MPI_PROD, 3, 7, 5, 105);                                          \
  EXPECT_REDUCTION(c_type, type, MPI_MAX, 3, 7, 5, 7);                                             \
  EXPECT_REDUCTION(c_type, type, MPI_MIN, 7, 3, 5, 3)

CHECK(arithmetic) {
  EXPECT_ARITHMETIC(signed char, MPI_SIGNED_CHAR);
  EXPECT_ARITHMETIC(unsigned short, MPI_UNSIGNED_SHORT);
  EXPECT_ARITHMETIC(long, MPI_LONG);
  EXPECT_ARITHMETIC(uint32_t, MPI_UINT32_T);
  EXPECT_ARITHMETIC(MPI_Offset, MPI_OFFSET);
  EXPECT_ARITHMETIC(float, MPI_FLOAT);
  EXPECT_ARITHMETIC(double, MPI_DOUBLE);
  EXPECT_ARITHMETIC(long double, MPI_LONG_DOUBLE);
}

CHECK(signs_and_widths) {
  EXPECT_REDUCTION(int8_t, MPI_INT8_T, MPI_MIN, 1, -100, 100, -100);
  EXPECT_REDUCTION(uint8_t, MPI_UINT8_T, MPI_SUM, 200, 100, 1, 45);
  EXPECT_REDUCTION(long double, MPI_LONG_DOUBLE, MPI_SUM, 1, 0x1p-60L, 0, 1 + 0x1p-60L);
}

CHECK(complex_numbers) {
  EXPECT_REDUCTION(float complex, MPI_C_FLOAT_COMPLEX, MPI_SUM, 1, I, 2 * I, 1 + 3 * I);
  EXPECT_REDUCTION(double complex, MPI_C_DOUBLE_COMPLEX, MPI_PROD, I, I, 1 + I, -1 - I);
}

CHECK(logic_and_bits) {
  EXPECT_REDUCTION(int, MPI_INT, MPI_LAND, 1, 2, 4, 1);
  EXPECT_REDUCTION(int, MPI_INT, MPI_LXOR, 1, 2, 0, 0);
  EXPECT_REDUCTION(_Bool, MPI_C_BOOL, MPI_LOR, 0, 1, 0, 1);
  EXPECT_REDUCTION(unsigned, MPI_UNSIGNED, MPI_BAND, 7, 6, 14, 6);
  EXPECT_REDUCTION(long long, MPI_LONG_LONG, MPI_BOR, 1, 2, 1LL << 40, 3 + (1LL << 40));
  EXPECT_REDUCTION(unsigned char, MPI_BYTE, MPI_BXOR, 1, 3, 4, 6);
}

/* Two items, so that the padding between them counts. The second is a tie. */
#define EXPECT_LOCATIONS(c_type, type)                                                             \
  do {                                                                                             \
    struct {                                                                                       \
      c_type value;                                                                                \
      int index;                                                                                   \
    } own[] = {{rank, 10 + rank}, {5, 10 - rank}}, best[2];                                        \
    MPI_Allreduce(own, best, 2, type, MPI_MAXLOC, WORLD);                                          \
    EXPECT(best[0].value == 2 && best[0].index == 12 && best[1].index == 8);                       \
    MPI_Allreduce(own, best, 2, type, MPI_MINLOC, WORLD);                                          \
    EXPECT(best[0].value == 0 && best[0].index == 10 && best[1].index == 8);                       \
  } while (0)

CHECK(locations_prefer_the_lowest_index) {
  EXPECT_LOCATIONS(short, MPI_SHORT_INT);
  EXPECT_LOCATIONS(int, MPI_2INT);
  EXPECT_LOCATIONS(long, MPI_LONG_INT);
  EXPECT_LOCATIONS(float, MPI_FLOAT_INT);
  EXPECT_LOCATIONS(double, MPI_DOUBLE_INT);
  EXPECT_LOCATIONS(long double, MPI_LONG_DOUBLE_INT);
}
