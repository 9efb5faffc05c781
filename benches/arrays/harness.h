// What nests.c needs of support/*.java, nest/Data.java and Driver.java.
#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

// A nest is compiled knowing no more of its arguments than a JIT does.
#define NEST static __attribute__((noipa))
#define MOST_SAMPLES 2000

struct nest {
    const char *name;
    int size;
    void (*start)(void);
    uint64_t (*run)(void);
};

// The inputs of the one nest that a process runs.
static int N, SIZE;
static double **A, **B, **C, *X, *Y, *Z;
static float *F, *G, *H;
static int **P, **Q, **R, *I, *J, *K;
static int8_t *S, *T;

static uint64_t state;

static int next(void) {
    state = state * 6364136223846793005u + 1442695040888963407u;
    return state >> 33;
}

// Defines a function that makes `length` values from a seed. A seed below zero goes on from the last.
#define MAKER(type, name, value, ...)                      \
    static type *name(int seed, int length, ##__VA_ARGS__) { \
        if (seed >= 0) state = seed;                       \
        type *values = malloc(length * sizeof(type));      \
        for (int i = 0; i < length; i++) values[i] = value; \
        return values;                                     \
    }
MAKER(double, vector, next() / 2147483648.0)
MAKER(float, floats, next() % 2001 / 1000.0f - 1)
MAKER(int, ints, next() % bound, int bound)
MAKER(int8_t, bytes, next())
MAKER(double *, matrix, vector(-1, columns), int columns)
MAKER(int *, integers, ints(-1, length, bound), int bound)

static double **dominant(int seed, int size) {
    double **rows = matrix(seed, size, size);
    for (int i = 0; i < size; i++) rows[i][i] += size;
    return rows;
}

static void copy(double **from, double **to, int size) {
    for (int i = 0; i < size; i++) memcpy(to[i], from[i], size * sizeof(double));
}

#define CHECKSUM(type, name, bits_type)                               \
    static uint64_t name(type *values, int length) {                  \
        uint64_t hash = 0;                                            \
        for (int i = length - 1; i >= 0; i -= length / 32 + 1) {      \
            bits_type bits;                                           \
            memcpy(&bits, &values[i], sizeof bits);                   \
            hash = hash * 31 + bits;                                  \
        }                                                             \
        return hash;                                                  \
    }
CHECKSUM(double, sum, int64_t)
CHECKSUM(float, sum_floats, int32_t)
CHECKSUM(int, sum_ints, int32_t)

static uint64_t sum_rows(double **rows, int count, int columns) {
    return sum(rows[count / 2], columns) * 31 + sum(rows[count - 2], columns);
}

static uint64_t sum_integer_rows(int **rows, int size) {
    return sum_ints(rows[size / 2], size) * 31 + sum_ints(rows[size - 2], size);
}

static int64_t now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec * 1000000000 + time.tv_nsec;
}

static int compare(const void *a, const void *b) {
    int64_t left = *(const int64_t *) a, right = *(const int64_t *) b;
    return (left > right) - (left < right);
}

static void measure(const struct nest *nest, int64_t result, int64_t milliseconds) {
    static int64_t nanos[MOST_SAMPLES];
    int64_t end = now() + milliseconds * 1000000;
    int count = 0;
    while (count < 3 || (count < MOST_SAMPLES && now() < end)) {
        int64_t start = now();
        nest->run();
        nanos[count++] = now() - start;
    }
    qsort(nanos, count, sizeof *nanos, compare);
    printf("result=%lld median_ns=%lld least_ns=%lld samples=%d\n", (long long) result,
           (long long) nanos[count / 2], (long long) nanos[0], count);
    fflush(stdout);
}

// The arguments are those of Driver. C does not need the time to warm up.
static int drive(const struct nest *nests, size_t total, int count, char **arguments) {
    for (size_t i = 0; count >= 4 && i < total; i++) {
        if (strcmp(nests[i].name, arguments[1]) == 0) {
            N = nests[i].size;
            nests[i].start();
            int64_t result = nests[i].run();
            do {
                measure(&nests[i], result, atoi(arguments[3]));
            } while (count > 4 && getchar() != EOF);
            return 0;
        }
    }
    fprintf(stderr, "usage: nests nest.NAME WARM_UP_MS MEASURE_MS [turns]\n");
    return 2;
}
