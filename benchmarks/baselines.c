/* FLINT baselines for the workloads in README.md.
   Build: gcc -O2 baselines.c -lflint -lmpfr -lgmp -o baselines
   Usage: ./baselines NAME SIZE SEED. Prints the name, the wall time in ms, and a check value. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <flint/fmpq.h>
#include <flint/fmpq_poly.h>
#include <flint/fmpz_mpoly.h>
#include <flint/fmpz_mpoly_factor.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_poly_mat.h>

#define PRIME 1000003L
#define COMMON "((%2$ld+x+2*y+3*z+4*t)^%1$ld+1)"
#define LEFT COMMON "*((2+x-y+z-t)^%1$ld+3)"
#define RIGHT COMMON "*((3-x+y+z+2*t)^%1$ld+5)"

static const char *vars[] = {"x", "y", "z", "t"};
static long size, seed;

static long entry(long i, long j, long s) {
  return (i * i * j + 37 * i * j * j + 101 * s * i + 53 * j + 7 * s * s) % 1009 % 19 - 9;
}

/* Adds x^power * G(seed + s) to m. */
static void add_term(fmpz_poly_mat_t m, long power, long s) {
  for (long i = 0; i < m->r; i++)
    for (long j = 0; j < m->c; j++)
      fmpz_poly_set_coeff_si(fmpz_poly_mat_entry(m, i, j), power, entry(i + 1, j + 1, seed + s));
}

/* The adjugate and determinant, then one series division for each entry. */
static long laurent_inverse(void) {
  const long N = size, TERMS = 24;
  fmpz_poly_mat_t left, right, diag, f;
  fmpz_poly_mat_init(left, N, N), fmpz_poly_mat_init(right, N, N);
  fmpz_poly_mat_init(diag, N, N), fmpz_poly_mat_init(f, N, N);
  add_term(left, 0, 1), add_term(left, 1, 2), add_term(right, 0, 3), add_term(right, 1, 4);
  add_term(f, 4, 5);
  for (long i = 0; i < N; i++)
    fmpz_poly_set_coeff_si(fmpz_poly_mat_entry(diag, i, i), FLINT_MAX(0, i + 4 - N), 1);
  fmpz_poly_mat_mul(left, left, diag), fmpz_poly_mat_mul(left, left, right);
  fmpz_poly_mat_add(f, f, left);

  fmpz_poly_t det;
  fmpq_poly_t reciprocal, s;
  fmpq_t c;
  fmpz_t r, prime;
  fmpz_poly_init(det), fmpq_poly_init(reciprocal), fmpq_poly_init(s);
  fmpq_init(c), fmpz_init(r), fmpz_init_set_ui(prime, PRIME);
  fmpz_poly_mat_inv(left, det, f);
  fmpz_poly_shift_right(det, det, 6);
  fmpq_poly_set_fmpz_poly(reciprocal, det);
  fmpq_poly_inv_series(reciprocal, reciprocal, TERMS);

  long check = 0;
  for (long i = 0; i < N * N; i++) {
    fmpq_poly_set_fmpz_poly(s, fmpz_poly_mat_entry(left, i / N, i % N));
    fmpq_poly_shift_right(s, s, 3);
    fmpq_poly_mullow(s, s, reciprocal, TERMS);
    fmpq_poly_get_coeff_fmpq(c, s, TERMS - 1);
    fmpq_mod_fmpz(r, c, prime);
    check = (check + fmpz_get_si(r) * fmpz_get_si(r)) % PRIME;
  }
  return check;
}

/* Reads a polynomial in which %1$ld stands for the size, and %2$ld for seed + 1. */
static void parse(fmpz_mpoly_t f, const char *format, const fmpz_mpoly_ctx_t ctx) {
  char text[256];
  snprintf(text, sizeof text, format, size, seed + 1);
  if (fmpz_mpoly_set_str_pretty(f, text, vars, ctx) != 0) abort();
}

static long polynomial(const char *name) {
  fmpz_mpoly_ctx_t ctx;
  fmpz_mpoly_t f, g;
  fmpz_mpoly_ctx_init(ctx, 4, ORD_LEX);
  fmpz_mpoly_init(f, ctx), fmpz_mpoly_init(g, ctx);
  if (strcmp(name, "multiply") == 0) {
    parse(f, "(1+x+y+z+%2$ld*t)^%1$ld", ctx);
    fmpz_mpoly_add_si(g, f, 1, ctx);
    fmpz_mpoly_mul(f, f, g, ctx);
    return fmpz_mpoly_degree_si(f, 0, ctx);
  }
  parse(f, LEFT, ctx);
  if (strcmp(name, "gcd") == 0) {
    parse(g, RIGHT, ctx);
    fmpz_mpoly_gcd(f, f, g, ctx);
    return fmpz_mpoly_degree_si(f, 0, ctx);
  }
  fmpz_mpoly_factor_t factors;
  fmpz_mpoly_factor_init(factors, ctx);
  fmpz_mpoly_factor(factors, f, ctx);
  return factors->num;
}

static double milliseconds(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec * 1e3 + t.tv_nsec / 1e6;
}

int main(int argc, char **argv) {
  if (argc == 2 && strcmp(argv[1], "version") == 0) return puts(FLINT_VERSION) < 0;
  if (argc != 4) return 2;
  size = atol(argv[2]), seed = atol(argv[3]);
  double start = milliseconds();
  long check = strcmp(argv[1], "laurent_inverse") == 0 ? laurent_inverse() : polynomial(argv[1]);
  printf("%s %.0f %ld\n", argv[1], milliseconds() - start, check);
  return 0;
}
