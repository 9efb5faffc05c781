// The loops of nest/*.java, in C. It takes the same arguments as Driver.java, and prints the same line.
#include "harness.h"

static void product_start(void) {
    A = matrix(1, N, N);
    B = matrix(2, N, N);
    C = matrix(3, N, N);
}

NEST void product(double **a, double **b, double **c, int n) {
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
            double sum = 0;
            for (int k = 0; k < n; k++) {
                sum += a[i][k] * b[k][j];
            }
            c[i][j] = sum;
        }
    }
}

static uint64_t product_run(void) {
    product(A, B, C, N);
    return sum_rows(C, N, N);
}

static void flat_product_start(void) {
    F = floats(1, N * N);
    G = floats(2, N * N);
    H = floats(3, N * N);
}

NEST void flat_product(float *a, float *b, float *c, int n) {
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
            c[i * n + j] = 0;
            for (int k = 0; k < n; k++) {
                c[i * n + j] += a[i * n + k] * b[k * n + j];
            }
        }
    }
}

static uint64_t flat_product_run(void) {
    flat_product(F, G, H, N);
    return sum_floats(H, N * N);
}

static void integer_product_start(void) {
    P = integers(1, N, 100);
    Q = integers(2, N, 100);
    R = integers(3, N, 100);
}

NEST void integer_product(int **a, int **b, int **c, int n) {
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
            int sum = 0;
            for (int k = 0; k < n; k++) {
                sum += a[i][k] * b[k][j];
            }
            c[i][j] = sum;
        }
    }
}

static uint64_t integer_product_run(void) {
    integer_product(P, Q, R, N);
    return sum_integer_rows(R, N);
}

static void gemm_start(void) {
    A = matrix(1, N, N);
    B = matrix(2, N, N);
    C = matrix(3, N, N);
}

NEST void gemm(double **a, double **b, double **c, double alpha, int n) {
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
            c[i][j] = b[i][j] * 0.5;
        }
        for (int k = 0; k < n; k++) {
            for (int j = 0; j < n; j++) {
                c[i][j] += alpha * a[i][k] * b[k][j];
            }
        }
    }
}

static uint64_t gemm_run(void) {
    gemm(A, B, C, 1.5, N);
    return sum_rows(C, N, N);
}

static void syrk_start(void) {
    A = matrix(1, N, N);
    B = matrix(2, N, N);
    C = matrix(3, N, N);
}

NEST void syrk(double **a, double **c, double alpha, int n) {
    for (int i = 0; i < n; i++) {
        for (int j = 0; j <= i; j++) {
            c[i][j] = a[i][j];
        }
        for (int k = 0; k < n; k++) {
            for (int j = 0; j <= i; j++) {
                c[i][j] += alpha * a[i][k] * a[j][k];
            }
        }
    }
}

static uint64_t syrk_run(void) {
    syrk(A, C, 1.5, N);
    return sum_rows(C, N, N);
}

static void trmm_start(void) {
    A = matrix(1, N, N);
    B = matrix(2, N, N);
    C = matrix(3, N, N);
}

NEST void trmm(double **a, double **b, double alpha, int n) {
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
            for (int k = i + 1; k < n; k++) {
                b[i][j] += a[k][i] * b[k][j];
            }
            b[i][j] *= alpha;
        }
    }
}

static uint64_t trmm_run(void) {
    copy(B, C, N);
    trmm(A, C, 1.5, N);
    return sum_rows(C, N, N);
}

static void symm_start(void) {
    A = matrix(1, N, N);
    B = matrix(2, N, N);
    C = matrix(3, N, N);
}

NEST void symm(double **a, double **b, double **c, double alpha, int n) {
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
            double sum = 0;
            for (int k = 0; k < i; k++) {
                c[k][j] += alpha * b[i][j] * a[i][k];
                sum += b[k][j] * a[i][k];
            }
            c[i][j] = alpha * b[i][j] * a[i][i] + alpha * sum;
        }
    }
}

static uint64_t symm_run(void) {
    symm(A, B, C, 1.5, N);
    return sum_rows(C, N, N);
}

static void matrix_vector_start(void) {
    A = matrix(1, N, N);
    X = vector(2, N);
    Y = vector(3, N);
    Z = vector(4, N);
}

NEST void matrix_vector(double **a, double *x, double *y, int n) {
    for (int i = 0; i < n; i++) {
        double *row = a[i];
        double sum = 0;
        for (int j = 0; j < n; j++) {
            sum += row[j] * x[j];
        }
        y[i] = sum;
    }
}

static uint64_t matrix_vector_run(void) {
    matrix_vector(A, X, Y, N);
    return sum(Y, N);
}

static void atax_start(void) {
    A = matrix(1, N, N);
    X = vector(2, N);
    Y = vector(3, N);
    Z = vector(4, N);
}

NEST void atax(double **a, double *x, double *y, double *z, int n) {
    for (int j = 0; j < n; j++) {
        y[j] = 0;
    }
    for (int i = 0; i < n; i++) {
        z[i] = 0;
        for (int j = 0; j < n; j++) {
            z[i] += a[i][j] * x[j];
        }
        for (int j = 0; j < n; j++) {
            y[j] += a[i][j] * z[i];
        }
    }
}

static uint64_t atax_run(void) {
    atax(A, X, Y, Z, N);
    return sum(Y, N);
}

static void bicg_start(void) {
    A = matrix(1, N, N);
    X = vector(2, N);
    Y = vector(3, N);
    Z = vector(4, N);
}

NEST void bicg(double **a, double *x, double *y, double *z, int n) {
    for (int j = 0; j < n; j++) {
        y[j] = 0;
    }
    for (int i = 0; i < n; i++) {
        z[i] = 0;
        for (int j = 0; j < n; j++) {
            y[j] += x[i] * a[i][j];
            z[i] += a[i][j] * x[j];
        }
    }
}

static uint64_t bicg_run(void) {
    bicg(A, X, Y, Z, N);
    return sum(Y, N) + sum(Z, N);
}

static void gesummv_start(void) {
    A = matrix(1, N, N);
    X = vector(2, N);
    Y = vector(3, N);
    Z = vector(4, N);
    B = matrix(5, N, N);
}

NEST void gesummv(double **a, double **b, double *x, double *y, double *z, int n) {
    for (int i = 0; i < n; i++) {
        z[i] = 0;
        y[i] = 0;
        for (int j = 0; j < n; j++) {
            z[i] = a[i][j] * x[j] + z[i];
            y[i] = b[i][j] * x[j] + y[i];
        }
        y[i] = 1.5 * z[i] + 1.2 * y[i];
    }
}

static uint64_t gesummv_run(void) {
    gesummv(A, B, X, Y, Z, N);
    return sum(Y, N);
}

static void dense_start(void) {
    F = floats(1, N * N);
    G = floats(2, N);
    H = floats(3, N);
}

NEST void dense(float *weights, float *in, float *out, int n) {
    for (int o = 0; o < n; o++) {
        float sum = 0.1f;
        for (int i = 0; i < n; i++) {
            sum += weights[o * n + i] * in[i];
        }
        out[o] = sum > 0 ? sum : 0;
    }
}

static uint64_t dense_run(void) {
    dense(F, G, H, N);
    return sum_floats(H, N);
}

static void nearest_start(void) {
    A = matrix(1, N, N);
    B = matrix(2, N, N);
    C = matrix(3, N, N);
    I = ints(0, N, 1);
}

NEST void nearest(double **points, double **centres, int *nearest, int n) {
    for (int p = 0; p < n; p++) {
        double least = DBL_MAX;
        int best = 0;
        for (int c = 0; c < n; c++) {
            double distance = 0;
            for (int d = 0; d < n; d++) {
                double gap = points[p][d] - centres[c][d];
                distance += gap * gap;
            }
            if (distance < least) {
                least = distance;
                best = c;
            }
        }
        nearest[p] = best;
    }
}

static uint64_t nearest_run(void) {
    nearest(A, B, I, N);
    return sum_ints(I, N);
}

static void forces_start(void) {
    A = matrix(1, N, N);
    X = vector(2, N);
    Y = vector(3, N);
    Z = vector(4, N);
}

NEST void forces(double *x, double *y, double *pull, int n) {
    for (int i = 0; i < n; i++) {
        double alongX = 0;
        double alongY = 0;
        for (int j = 0; j < n; j++) {
            double dx = x[j] - x[i];
            double dy = y[j] - y[i];
            double square = dx * dx + dy * dy + 0.01;
            double scale = 1 / (square * sqrt(square));
            alongX += dx * scale;
            alongY += dy * scale;
        }
        pull[i] = alongX * alongY;
    }
}

static uint64_t forces_run(void) {
    forces(X, Y, Z, N);
    return sum(Z, N);
}

static void columns_start(void) {
    A = matrix(1, N, N);
    X = vector(2, N);
    Y = vector(3, N);
    Z = vector(4, N);
}

NEST void columns(double **data, double *deviations, int n) {
    for (int j = 0; j < n; j++) {
        double mean = 0;
        for (int i = 0; i < n; i++) {
            mean += data[i][j];
        }
        mean /= n;
        double squares = 0;
        for (int i = 0; i < n; i++) {
            squares += (data[i][j] - mean) * (data[i][j] - mean);
        }
        deviations[j] = sqrt(squares / n);
    }
}

static uint64_t columns_run(void) {
    columns(A, Y, N);
    return sum(Y, N);
}

static void covariance_start(void) {
    A = matrix(1, N, N);
    B = matrix(2, N, N);
    C = matrix(3, N, N);
}

NEST void covariance(double **data, double **result, int n) {
    for (int i = 0; i < n; i++) {
        for (int j = i; j < n; j++) {
            result[i][j] = 0;
            for (int k = 0; k < n; k++) {
                result[i][j] += data[k][i] * data[k][j];
            }
            result[i][j] /= n - 1;
            result[j][i] = result[i][j];
        }
    }
}

static uint64_t covariance_run(void) {
    covariance(A, C, N);
    return sum_rows(C, N, N);
}

static void transpose_start(void) {
    A = matrix(1, N, N);
    B = matrix(2, N, N);
    C = matrix(3, N, N);
}

NEST void transpose(double **a, double **b, int n) {
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
            b[j][i] = a[i][j];
        }
    }
}

static uint64_t transpose_run(void) {
    transpose(A, B, N);
    return sum_rows(B, N, N);
}

static void cholesky_start(void) {
    A = dominant(1, N);
    B = matrix(2, N, N);
    C = matrix(3, N, N);
}

NEST void cholesky(double **a, int n) {
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < i; j++) {
            for (int k = 0; k < j; k++) {
                a[i][j] -= a[i][k] * a[j][k];
            }
            a[i][j] /= a[j][j];
        }
        for (int k = 0; k < i; k++) {
            a[i][i] -= a[i][k] * a[i][k];
        }
        a[i][i] = sqrt(a[i][i]);
    }
}

static uint64_t cholesky_run(void) {
    copy(A, B, N);
    cholesky(B, N);
    return sum_rows(B, N, N);
}

static void doolittle_start(void) {
    A = dominant(1, N);
    B = matrix(2, N, N);
    C = matrix(3, N, N);
}

NEST void doolittle(double **a, int n) {
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < i; j++) {
            for (int k = 0; k < j; k++) {
                a[i][j] -= a[i][k] * a[k][j];
            }
            a[i][j] /= a[j][j];
        }
        for (int j = i; j < n; j++) {
            for (int k = 0; k < i; k++) {
                a[i][j] -= a[i][k] * a[k][j];
            }
        }
    }
}

static uint64_t doolittle_run(void) {
    copy(A, B, N);
    doolittle(B, N);
    return sum_rows(B, N, N);
}

static void substitution_start(void) {
    A = dominant(1, N);
    X = vector(2, N);
    Y = vector(3, N);
}

NEST void substitution(double **a, double *b, double *x, int n) {
    for (int i = 0; i < n; i++) {
        x[i] = b[i];
        for (int j = 0; j < i; j++) {
            x[i] -= a[i][j] * x[j];
        }
        x[i] /= a[i][i];
    }
}

static uint64_t substitution_run(void) {
    substitution(A, X, Y, N);
    return sum(Y, N);
}

static void gram_schmidt_start(void) {
    A = dominant(1, N);
    B = matrix(2, N, N);
    C = matrix(3, N, N);
    X = vector(2, N);
}

NEST void gram_schmidt(double **a, double **q, double *r, int n) {
    for (int k = 0; k < n; k++) {
        double norm = 0;
        for (int i = 0; i < n; i++) {
            norm += a[i][k] * a[i][k];
        }
        r[k] = sqrt(norm);
        for (int i = 0; i < n; i++) {
            q[i][k] = a[i][k] / r[k];
        }
        for (int j = k + 1; j < n; j++) {
            r[j] = 0;
            for (int i = 0; i < n; i++) {
                r[j] += q[i][k] * a[i][j];
            }
            for (int i = 0; i < n; i++) {
                a[i][j] -= q[i][k] * r[j];
            }
        }
    }
}

static uint64_t gram_schmidt_run(void) {
    copy(A, B, N);
    gram_schmidt(B, C, X, N);
    return sum_rows(C, N, N);
}

static void paths_start(void) {
    P = integers(1, N, 1000);
    Q = integers(2, N, 1000);
}

NEST void paths(int **path, int n) {
    for (int k = 0; k < n; k++) {
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                if (path[i][k] + path[k][j] < path[i][j]) {
                    path[i][j] = path[i][k] + path[k][j];
                }
            }
        }
    }
}

static uint64_t paths_run(void) {
    for (int i = 0; i < N; i++) {
        memcpy(Q[i], P[i], N * sizeof(int));
    }
    paths(Q, N);
    return sum_integer_rows(Q, N);
}

static void fir_start(void) {
    F = floats(1, N + 32);
    G = floats(2, 32);
    H = floats(3, N);
    SIZE = 32;
}

NEST void fir(float *in, float *taps, float *out, int count, int n) {
    for (int i = 0; i < n; i++) {
        float sum = 0;
        for (int k = 0; k < count; k++) {
            sum += taps[k] * in[i + count - k];
        }
        out[i] = sum;
    }
}

static uint64_t fir_run(void) {
    fir(F, G, H, SIZE, N);
    return sum_floats(H, N);
}

static void convolution_start(void) {
    I = ints(1, N * N, 256);
    J = ints(2, 25, 9);
    K = ints(0, N * N, 1);
    SIZE = 5;
}

NEST void convolution(int *in, int *weights, int *out, int size, int n) {
    for (int y = 0; y <= n - size; y++) {
        for (int x = 0; x <= n - size; x++) {
            int sum = 0;
            for (int v = 0; v < size; v++) {
                for (int u = 0; u < size; u++) {
                    sum += in[(y + v) * n + x + u] * weights[v * size + u];
                }
            }
            out[y * n + x] = sum >> 4;
        }
    }
}

static uint64_t convolution_run(void) {
    convolution(I, J, K, SIZE, N);
    return sum_ints(K, N * N);
}

static void jacobi_start(void) {
    A = matrix(1, N, N);
    B = matrix(2, N, N);
    C = matrix(3, N, N);
}

NEST void jacobi(double **a, double **b, int n) {
    for (int i = 1; i < n - 1; i++) {
        for (int j = 1; j < n - 1; j++) {
            b[i][j] = 0.2 * (a[i][j] + a[i][j - 1] + a[i][j + 1] + a[i + 1][j] + a[i - 1][j]);
        }
    }
}

static uint64_t jacobi_run(void) {
    jacobi(A, B, N);
    return sum_rows(B, N, N);
}

static void seidel_start(void) {
    A = matrix(1, N, N);
    B = matrix(2, N, N);
    C = matrix(3, N, N);
}

NEST void seidel(double **a, int n) {
    for (int i = 1; i < n - 1; i++) {
        for (int j = 1; j < n - 1; j++) {
            a[i][j] = (a[i - 1][j] + a[i][j - 1] + a[i][j] + a[i][j + 1] + a[i + 1][j]) / 5;
        }
    }
}

static uint64_t seidel_run(void) {
    copy(A, B, N);
    seidel(B, N);
    return sum_rows(B, N, N);
}

static void recursive_start(void) {
    A = matrix(1, N, N);
    B = matrix(2, N, N);
    C = matrix(3, N, N);
}

NEST void recursive(double **a, double **b, int n) {
    for (int i = 0; i < n; i++) {
        double last = 0;
        double beforeLast = 0;
        for (int j = 0; j < n; j++) {
            b[i][j] = 0.3 * a[i][j] + 0.9 * last - 0.2 * beforeLast;
            beforeLast = last;
            last = b[i][j];
        }
    }
}

static uint64_t recursive_run(void) {
    recursive(A, B, N);
    return sum_rows(B, N, N);
}

static void complex_start(void) {
    F = floats(1, N);
    G = floats(2, N);
    H = floats(3, N);
}

NEST void complex_product(float *a, float *b, float *c, int n) {
    for (int i = 0; i < n; i += 2) {
        c[i] = a[i] * b[i] - a[i + 1] * b[i + 1];
        c[i + 1] = a[i] * b[i + 1] + a[i + 1] * b[i];
    }
}

static uint64_t complex_run(void) {
    complex_product(F, G, H, N);
    return sum_floats(H, N);
}

static void grey_start(void) {
    S = bytes(1, 3 * N);
    I = ints(0, N, 1);
}

NEST void grey(int8_t *rgb, int *grey, int n) {
    for (int i = 0; i < n; i++) {
        int red = rgb[3 * i] & 0xff;
        int green = rgb[3 * i + 1] & 0xff;
        int blue = rgb[3 * i + 2] & 0xff;
        grey[i] = (77 * red + 150 * green + 29 * blue) >> 8;
    }
}

static uint64_t grey_run(void) {
    grey(S, I, N);
    return sum_ints(I, N);
}

static void block_match_start(void) {
    S = bytes(1, N * N);
    T = bytes(2, 256);
    I = ints(0, N * N, 1);
}

NEST void block_match(int8_t *image, int8_t *block, int *costs, int n) {
    for (int y = 0; y <= n - 16; y++) {
        for (int x = 0; x <= n - 16; x++) {
            int sum = 0;
            for (int v = 0; v < 16; v++) {
                for (int u = 0; u < 16; u++) {
                    sum += abs((image[(y + v) * n + x + u] & 0xff) - (block[v * 16 + u] & 0xff));
                }
            }
            costs[y * n + x] = sum;
        }
    }
}

static uint64_t block_match_run(void) {
    block_match(S, T, I, N);
    return sum_ints(I, N * N);
}

static void scan_start(void) {
    I = ints(1, N, 100000);
    J = ints(0, 64, 1);
}

NEST void scan(int *values, int *found, int n) {
    for (int query = 0; query < 64; query++) {
        int limit = 99800 + 3 * query;
        int i = 0;
        while (i < n && values[i] <= limit) {
            i++;
        }
        found[query] = i;
    }
}

static uint64_t scan_run(void) {
    scan(I, J, N);
    return sum_ints(J, 64);
}

static const struct nest NESTS[] = {
    {"nest.Product", 100, product_start, product_run},
    {"nest.ProductLarge", 360, product_start, product_run},
    {"nest.FlatProduct", 100, flat_product_start, flat_product_run},
    {"nest.IntegerProduct", 100, integer_product_start, integer_product_run},
    {"nest.Gemm", 100, gemm_start, gemm_run},
    {"nest.GemmLarge", 420, gemm_start, gemm_run},
    {"nest.Syrk", 100, syrk_start, syrk_run},
    {"nest.Trmm", 100, trmm_start, trmm_run},
    {"nest.Symm", 100, symm_start, symm_run},
    {"nest.MatrixVector", 250, matrix_vector_start, matrix_vector_run},
    {"nest.MatrixVectorLarge", 2000, matrix_vector_start, matrix_vector_run},
    {"nest.Atax", 250, atax_start, atax_run},
    {"nest.Bicg", 250, bicg_start, bicg_run},
    {"nest.Gesummv", 200, gesummv_start, gesummv_run},
    {"nest.Dense", 300, dense_start, dense_run},
    {"nest.Nearest", 64, nearest_start, nearest_run},
    {"nest.Forces", 300, forces_start, forces_run},
    {"nest.Columns", 250, columns_start, columns_run},
    {"nest.ColumnsLarge", 1500, columns_start, columns_run},
    {"nest.Covariance", 100, covariance_start, covariance_run},
    {"nest.Transpose", 250, transpose_start, transpose_run},
    {"nest.Cholesky", 160, cholesky_start, cholesky_run},
    {"nest.Doolittle", 140, doolittle_start, doolittle_run},
    {"nest.Substitution", 350, substitution_start, substitution_run},
    {"nest.GramSchmidt", 80, gram_schmidt_start, gram_schmidt_run},
    {"nest.Paths", 100, paths_start, paths_run},
    {"nest.Fir", 8000, fir_start, fir_run},
    {"nest.Convolution", 128, convolution_start, convolution_run},
    {"nest.Jacobi", 200, jacobi_start, jacobi_run},
    {"nest.JacobiLarge", 1200, jacobi_start, jacobi_run},
    {"nest.Seidel", 150, seidel_start, seidel_run},
    {"nest.Recursive", 200, recursive_start, recursive_run},
    {"nest.Complex", 8000, complex_start, complex_run},
    {"nest.Grey", 30000, grey_start, grey_run},
    {"nest.BlockMatch", 64, block_match_start, block_match_run},
    {"nest.Scan", 4000, scan_start, scan_run},
};

int main(int count, char **arguments) {
    return drive(NESTS, sizeof NESTS / sizeof *NESTS, count, arguments);
}
