// hypre FILE NX NY NZ stokes|laplace STEPS
// The peer for images: our staggered system, solved on one core with hypre's BoomerAMG. FILE holds a byte a voxel,
// x fastest, 1 for pore. The sample is a permeameter along x, with sealed sides.
//
//   stokes    −Δu + ∇p = e₁ and ∇·u = 0, by MINRES. The value is K in voxel².
//   laplace   −Δφ = 0 with φ = 1 and 0 on the end faces, by conjugate gradients. The value is the formation factor.
//
// After each step it prints the steps, the CPU seconds and the value. The seconds include reading, assembly and the
// set-up of the multigrid. They leave out the start of MPI, and the evaluation of the value.
#include <HYPRE_parcsr_ls.h>
#include <_hypre_parcsr_mv.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/** The weight of I in the pressure's preconditioner. */
#define PORE_WEIGHT 0.6
/** The most entries in a row of any matrix. */
#define STENCIL 7

static clock_t start;

// The sample. It has a margin of solid on every side, so that each voxel has six neighbours.

static int shape[3];
static long stride[3], voxels;
/** The number of each pore voxel that is joined to both ends, and −1 elsewhere. */
static int *poreOf, pores;

static int xOf(long voxel) { return voxel % stride[1] - 1; }

/** Adds `mark` to every pore voxel that is joined to the plane x. */
static void flood(char *marks, int x, char mark) {
    long *stack = malloc(voxels * sizeof *stack), size = 0;
    for (long voxel = x + 1; voxel < voxels; voxel += stride[1]) {
        if (!marks[voxel]) continue;
        marks[voxel] |= mark;
        stack[size++] = voxel;
    }
    while (size > 0) {
        const long voxel = stack[--size];
        for (int side = 0; side < 6; side++) {
            const long next = voxel + (side < 3 ? -1 : 1) * stride[side % 3];
            if (!marks[next] || marks[next] & mark) continue;
            marks[next] |= mark;
            stack[size++] = next;
        }
    }
    free(stack);
}

static void readSample(const char *path) {
    enum { PORE = 1, FROM_INLET = 2, FROM_OUTLET = 4 };
    stride[0] = 1;
    stride[1] = shape[0] + 2;
    stride[2] = stride[1] * (shape[1] + 2);
    voxels = stride[2] * (shape[2] + 2);
    char *marks = calloc(voxels, 1);
    FILE *file = fopen(path, "rb");
    for (int z = 1; z <= shape[2]; z++) {
        for (int y = 1; y <= shape[1]; y++) {
            if (file && fread(marks + 1 + y * stride[1] + z * stride[2], shape[0], 1, file) == 1) continue;
            fprintf(stderr, "%s does not hold a sample of that shape.\n", path);
            exit(1);
        }
    }
    fclose(file);
    flood(marks, 0, FROM_INLET);
    flood(marks, shape[0] - 1, FROM_OUTLET);
    poreOf = malloc(voxels * sizeof *poreOf);
    for (long voxel = 0; voxel < voxels; voxel++)
        poreOf[voxel] = marks[voxel] == (PORE | FROM_INLET | FROM_OUTLET) ? pores++ : -1;
    free(marks);
}

// Matrices and multigrid.

static double *zeros(long size) { return calloc(size, sizeof(double)); }

static double dot(int size, const double *a, const double *b) {
    double sum = 0;
    for (int i = 0; i < size; i++) sum += a[i] * b[i];
    return sum;
}

/** Its rows are filled in order. BoomerAMG wants the diagonal first in each. */
static hypre_ParCSRMatrix *newMatrix(int rows, int columns) {
    HYPRE_BigInt rowRange[] = {0, rows}, columnRange[] = {0, columns};
    hypre_ParCSRMatrix *matrix =
        hypre_ParCSRMatrixCreate(MPI_COMM_WORLD, rows, columns, rowRange, columnRange, 0, STENCIL * rows, 0);
    hypre_ParCSRMatrixInitialize(matrix);
    matrix->diag->num_nonzeros = 0;
    return matrix;
}

static double *addEntry(hypre_ParCSRMatrix *matrix, int row, int column, double value) {
    hypre_CSRMatrix *own = matrix->diag;
    const int place = own->num_nonzeros++;
    own->i[row + 1] = place + 1;
    own->j[place] = column;
    own->data[place] = value;
    return own->data + place;
}

/** A vector of hypre's with no values of its own. `over` points it at ours, so nothing is copied. */
static hypre_ParVector *newView(int size) {
    HYPRE_BigInt range[] = {0, size};
    hypre_ParVector *view = hypre_ParVectorCreate(MPI_COMM_WORLD, size, range);
    hypre_ParVectorInitialize(view);
    hypre_TFree(view->local_vector->data, HYPRE_MEMORY_HOST);
    return view;
}

static hypre_ParVector *over(hypre_ParVector *view, const double *values) {
    view->local_vector->data = (double *)values;
    return view;
}

/** A symmetric matrix, and one symmetric V-cycle for it. */
typedef struct {
    int size;
    hypre_ParCSRMatrix *matrix;
    hypre_ParVector *in, *out;
    HYPRE_Solver multigrid;
} Block;

/**
 * The settings were the fastest of a search on Berea sandstone, where the set-up costs more than the steps. In a rock
 * no face is far from a wall, so the viscous block does best with one level: a symmetric Gauss–Seidel sweep.
 */
static Block newBlock(hypre_ParCSRMatrix *matrix, int hasCoarseLevels) {
    enum { HMIS = 10, EXTENDED_INTERPOLATION = 6, FORWARD = 3, BACKWARD = 4, SYMMETRIC = 6, DOWN = 1, UP, COARSEST };
    const int size = matrix->global_num_rows;
    Block block = {size, matrix, newView(size), newView(size), NULL};
    HYPRE_BoomerAMGCreate(&block.multigrid);
    HYPRE_Solver amg = block.multigrid;
    HYPRE_BoomerAMGSetCoarsenType(amg, HMIS);
    HYPRE_BoomerAMGSetAggNumLevels(amg, 1);
    HYPRE_BoomerAMGSetInterpType(amg, EXTENDED_INTERPOLATION);
    HYPRE_BoomerAMGSetPMaxElmts(amg, 4);
    HYPRE_BoomerAMGSetStrongThreshold(amg, 0.25);
    HYPRE_BoomerAMGSetCycleRelaxType(amg, FORWARD, DOWN);
    HYPRE_BoomerAMGSetCycleRelaxType(amg, BACKWARD, UP);
    HYPRE_BoomerAMGSetCycleRelaxType(amg, SYMMETRIC, COARSEST);
    if (!hasCoarseLevels) {
        HYPRE_BoomerAMGSetMaxLevels(amg, 1);
        HYPRE_BoomerAMGSetRelaxType(amg, SYMMETRIC);
    }
    HYPRE_BoomerAMGSetKeepTranspose(amg, 1);
    HYPRE_BoomerAMGSetMaxIter(amg, 1);
    HYPRE_BoomerAMGSetTol(amg, 0);
    double *scratch = zeros(size);
    HYPRE_BoomerAMGSetup(amg, matrix, over(block.in, scratch), over(block.out, scratch));
    free(scratch);
    return block;
}

static void multiply(Block *block, const double *x, double *y) {
    hypre_ParCSRMatrixMatvec(1, block->matrix, over(block->in, x), 0, over(block->out, y));
}

/** Improves x as a solution for the load b. */
static void cycle(Block *block, const double *b, double *x) {
    HYPRE_BoomerAMGSolve(block->multigrid, block->matrix, over(block->in, b), over(block->out, x));
}

/** Prints a line, and takes the time since `paused` off the clock. */
static void report(int step, clock_t paused, double value) {
    printf("%d %.4f %.9g\n", step, (double)(paused - start) / CLOCKS_PER_SEC, value);
    start += clock() - paused;
}

// The staggered grid. A voxel owns its three lower faces, so those of the outlet belong to the margin.

/** The number of each open face, by axis and voxel, and −1 elsewhere. */
static int *faceOf[3], faces;

/** Whether a voxel is pore, with the sample mirrored in its two ends. */
static int isPore(long voxel) {
    const int x = xOf(voxel);
    return poreOf[voxel + (x < 0) - (x == shape[0])] >= 0;
}

static int isOnEnd(int axis, long voxel) { return axis == 0 && (xOf(voxel) == 0 || xOf(voxel) == shape[0]); }

static void numberFaces(void) {
    for (int axis = 0; axis < 3; axis++) {
        faceOf[axis] = malloc(voxels * sizeof(int));
        for (long voxel = 0; voxel < voxels; voxel++) {
            const int porous = voxel < stride[axis] ? 0 : (poreOf[voxel] >= 0) + (poreOf[voxel - stride[axis]] >= 0);
            faceOf[axis][voxel] = porous == 2 || (porous == 1 && isOnEnd(axis, voxel)) ? faces++ : -1;
        }
    }
}

/** Gᵀ W G on the pores, for a weight on each face. Without weights it is the Laplacian. */
static hypre_ParCSRMatrix *poreLaplacian(const double *weights) {
    hypre_ParCSRMatrix *matrix = newMatrix(pores, pores);
    for (long voxel = 0; voxel < voxels; voxel++) {
        const int row = poreOf[voxel];
        if (row < 0) continue;
        double *diagonal = addEntry(matrix, row, row, 0);
        for (int side = 0; side < 6; side++) {
            const int axis = side % 3;
            const long next = voxel + (side < 3 ? -1 : 1) * stride[axis], owner = side < 3 ? voxel : next;
            const int isEnd = isOnEnd(axis, owner);
            if (poreOf[next] < 0 && !isEnd) continue;
            // An end face is half a voxel from the centre.
            const double weight = (weights ? weights[faceOf[axis][owner]] : 1) * (isEnd ? 2 : 1);
            *diagonal += weight;
            if (!isEnd) addEntry(matrix, row, poreOf[next], -weight);
        }
    }
    return matrix;
}

/** The row of −Δ for one face. A wall is half a voxel away if the next face is buried in solid, and a whole one if not. */
static void addViscousRow(hypre_ParCSRMatrix *matrix, int axis, long voxel, double volume) {
    const int row = faceOf[axis][voxel];
    double *diagonal = addEntry(matrix, row, row, 0);
    for (int side = 0; side < 6; side++) {
        const int along = side % 3, sign = side < 3 ? -1 : 1;
        const long next = voxel + sign * stride[along];
        const double area = along == axis ? 1 : volume;
        const int isPastEnd = along == 0 && xOf(voxel) == (sign < 0 ? 0 : shape[0] - (axis != 0));
        if (isPastEnd) {
            // The normal velocity is free on an end, and the tangential one is zero.
            if (axis != 0) *diagonal += 2;
        } else if (faceOf[axis][next] >= 0) {
            *diagonal += area;
            addEntry(matrix, row, faceOf[axis][next], -area);
        } else {
            const int isBuried = along != axis && !isPore(next) && !isPore(next - stride[axis]);
            *diagonal += isBuried ? 2 * area : area;
        }
    }
}

// Stokes flow: S = [A G; Gᵀ 0]. A vector holds the faces and then the pores.

static Block viscous, darcy;
/** The pores below and above each face. Past an end it is `pores`, a spare entry that holds the pressure 0. */
static int (*poresBeside)[2];

/** Fills the load, and sets up the preconditioner: a cycle for A, and c I + (Gᵀ W G)⁻¹ with W = A⁻¹ 1 for the pressure. */
static void assembleStokes(double *load) {
    hypre_ParCSRMatrix *matrix = newMatrix(faces, faces);
    double *volumes = zeros(faces), *mobility = zeros(faces);
    poresBeside = malloc(faces * sizeof *poresBeside);
    for (int axis = 0; axis < 3; axis++) {
        for (long voxel = 0; voxel < voxels; voxel++) {
            const int face = faceOf[axis][voxel];
            if (face < 0) continue;
            volumes[face] = isOnEnd(axis, voxel) ? 0.5 : 1;
            if (axis == 0) load[face] = volumes[face];
            addViscousRow(matrix, axis, voxel, volumes[face]);
            const int below = poreOf[voxel - stride[axis]], above = poreOf[voxel];
            poresBeside[face][0] = below < 0 ? pores : below;
            poresBeside[face][1] = above < 0 ? pores : above;
        }
    }
    viscous = newBlock(matrix, 0);
    for (int k = 0; k < 2; k++) cycle(&viscous, volumes, mobility);
    darcy = newBlock(poreLaplacian(mobility), 1);
    free(volumes);
    free(mobility);
}

static void applyStokes(const double *x, double *y) {
    const double *pressure = x + faces;
    double *divergence = y + faces;
    multiply(&viscous, x, y);
    memset(divergence, 0, pores * sizeof(double));
    for (int face = 0; face < faces; face++) {
        const int below = poresBeside[face][0], above = poresBeside[face][1];
        y[face] += pressure[above] - pressure[below];
        divergence[above] += x[face];
        divergence[below] -= x[face];
    }
    divergence[pores] = 0;
}

static void precondition(const double *residual, double *correction) {
    memset(correction, 0, (faces + pores) * sizeof(double));
    cycle(&viscous, residual, correction);
    cycle(&darcy, residual + faces, correction + faces);
    for (int i = faces; i < faces + pores; i++) correction[i] += PORE_WEIGHT * residual[i];
}

static void swap(double **a, double **b) {
    double *kept = *a;
    *a = *b;
    *b = kept;
}

/** MINRES (Paige and Saunders, 1975), which hypre lacks. K comes from the energy 2 bᵀx − xᵀSx, as ours does. */
static void solveStokes(int steps) {
    numberFaces();
    const int size = faces + pores;
    double *load = zeros(size + 1), *x = zeros(size + 1), *product = zeros(size + 1);
    // The Lanczos vectors v are not normalised, and z is the preconditioned v. The vectors w are the directions.
    double *v = zeros(size + 1), *lastV = zeros(size + 1), *z = zeros(size + 1), *nextZ = zeros(size + 1);
    double *w = zeros(size + 1), *lastW = zeros(size + 1);
    assembleStokes(load);
    memcpy(v, load, size * sizeof(double));
    precondition(v, z);
    double norm = sqrt(dot(size, v, z)), lastNorm = 1, residual = norm;
    double cosine = 1, lastCosine = 1, sine = 0, lastSine = 0;
    for (int step = 1; step <= steps; step++) {
        applyStokes(z, product);
        const double delta = dot(size, product, z) / (norm * norm);
        const double ofProduct = 1 / norm, ofV = delta / norm, ofLastV = norm / lastNorm;
        for (int i = 0; i < size; i++) lastV[i] = ofProduct * product[i] - ofV * v[i] - ofLastV * lastV[i];
        swap(&v, &lastV);
        precondition(v, nextZ);
        const double nextNorm = sqrt(dot(size, v, nextZ));

        const double rotated = cosine * delta - lastCosine * sine * norm, pivot = hypot(rotated, nextNorm);
        const double ofZ = 1 / (norm * pivot), ofLastW = lastSine * norm / pivot;
        const double ofW = (sine * delta + lastCosine * cosine * norm) / pivot;
        lastCosine = cosine;
        lastSine = sine;
        cosine = rotated / pivot;
        sine = nextNorm / pivot;
        for (int i = 0; i < size; i++) {
            lastW[i] = ofZ * z[i] - ofW * w[i] - ofLastW * lastW[i];
            x[i] += cosine * residual * lastW[i];
        }
        swap(&w, &lastW);
        swap(&z, &nextZ);
        residual *= -sine;
        lastNorm = norm;
        norm = nextNorm;

        const clock_t paused = clock();
        applyStokes(x, product);
        report(step, paused, (2 * dot(size, load, x) - dot(size, x, product)) / shape[0] / shape[1] / shape[2]);
    }
}

/** Conjugate gradients. The current through the sample is the energy Σ (jump of φ)², which they minimise. */
static void solveLaplace(int steps) {
    Block laplacian = newBlock(poreLaplacian(NULL), 1);
    double *residual = zeros(pores), *correction = zeros(pores), *direction = zeros(pores), *product = zeros(pores);
    double energy = 0, lastSquare = 1;
    for (long voxel = 1; voxel < voxels; voxel += stride[1]) {
        if (poreOf[voxel] < 0) continue;
        residual[poreOf[voxel]] = 2;
        energy += 2;
    }
    for (int step = 1; step <= steps; step++) {
        memset(correction, 0, pores * sizeof(double));
        cycle(&laplacian, residual, correction);
        const double square = dot(pores, residual, correction);
        for (int i = 0; i < pores; i++) direction[i] = correction[i] + square / lastSquare * direction[i];
        multiply(&laplacian, direction, product);
        const double length = square / dot(pores, direction, product);
        for (int i = 0; i < pores; i++) residual[i] -= length * product[i];
        energy -= length * square;
        lastSquare = square;
        report(step, clock(), (double)shape[1] * shape[2] / (shape[0] * energy));
    }
}

int main(int argc, char **argv) {
    if (argc != 7) {
        fprintf(stderr, "Usage: hypre FILE NX NY NZ stokes|laplace STEPS\n");
        return 1;
    }
    MPI_Init(&argc, &argv);
    HYPRE_Init();
    start = clock();
    for (int axis = 0; axis < 3; axis++) shape[axis] = atoi(argv[2 + axis]);
    readSample(argv[1]);
    if (strcmp(argv[5], "stokes") == 0) solveStokes(atoi(argv[6]));
    else solveLaplace(atoi(argv[6]));
    HYPRE_Finalize();
    MPI_Finalize();
}
