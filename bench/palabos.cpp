// palabos FILE NX NY NZ periodic|sealed SWEEPS TAU
// D3Q19 BGK with bounce-back walls. FILE holds a byte a voxel, x fastest, 1 for pore. Every 50 sweeps it prints their
// number, their CPU seconds, and the permeability along x that the flow has reached, in voxel².

// This header of Palabos 1.5 does not compile with g++ 12, and is not needed.
#define COARSE_GRID_PROCESSORS_3D_HH
#include "palabos3D.h"
#include "palabos3D.hh"

#include <ctime>
#include <fstream>
#include <iterator>

using namespace plb;
#define STENCIL descriptors::D3Q19Descriptor
typedef MultiBlockLattice3D<double, STENCIL> Lattice;

const double PRESSURE_DROP = 1e-5;
const int SWEEPS_PER_LINE = 50;

/** A sealed sample has a layer of solid round its four sides. */
struct Sample {
    std::vector<char> pore;
    plint nx, ny, nz;
    bool isSealed;

    plint margin() const { return isSealed ? 1 : 0; }

    bool isPore(plint x, plint y, plint z) const {
        y -= margin();
        z -= margin();
        if (isSealed && (x < 0 || y < 0 || z < 0 || x >= nx || y >= ny || z >= nz)) return false;
        return pore[(x + nx) % nx + nx * ((y + ny) % ny + ny * ((z + nz) % nz))];
    }

    bool isNearPore(plint x, plint y, plint z) const {
        for (int i = 0; i < 27; i++) {
            if (isPore(x + i % 3 - 1, y + i / 3 % 3 - 1, z + i / 9 - 1)) return true;
        }
        return false;
    }
};

/** The solid voxels that touch a pore, or those that do not. */
struct Solid : DomainFunctional3D {
    const Sample &sample;
    bool isWall;
    Solid(const Sample &sample, bool isWall) : sample(sample), isWall(isWall) {}
    bool operator()(plint x, plint y, plint z) const override {
        return !sample.isPore(x, y, z) && sample.isNearPore(x, y, z) == isWall;
    }
    Solid *clone() const override { return new Solid(*this); }
};

void holdPressure(Lattice &lattice) {
    const Box3D all = lattice.getBoundingBox();
    const Box3D inlet(0, 0, 1, all.y1 - 1, 1, all.z1 - 1);
    const Box3D outlet = inlet.shift(all.x1, 0, 0);
    auto *sides = createLocalBoundaryCondition3D<double, STENCIL>();
    sides->addPressureBoundary0N(inlet, lattice);
    sides->addPressureBoundary0P(outlet, lattice);
    setBoundaryDensity(lattice, inlet, 1 + 3 * PRESSURE_DROP);
    setBoundaryDensity(lattice, outlet, 1.0);
    delete sides;
}

int main(int argc, char **argv) {
    plbInit(&argc, &argv);
    std::ifstream file(argv[1], std::ios::binary);
    const Sample sample{{std::istreambuf_iterator<char>(file), {}},
                        atoi(argv[2]), atoi(argv[3]), atoi(argv[4]), std::string(argv[5]) == "sealed"};
    const int sweeps = atoi(argv[6]);
    const double tau = atof(argv[7]);
    const double viscosity = (tau - 0.5) / 3;

    Lattice lattice(sample.nx, sample.ny + 2 * sample.margin(), sample.nz + 2 * sample.margin(),
                    new BGKdynamics<double, STENCIL>(1 / tau));
    const Box3D all = lattice.getBoundingBox();
    lattice.periodicity().toggleAll(!sample.isSealed);
    lattice.toggleInternalStatistics(false);
    if (sample.isSealed) holdPressure(lattice);
    defineDynamics(lattice, all, new Solid(sample, true), new BounceBack<double, STENCIL>());
    defineDynamics(lattice, all, new Solid(sample, false), new NoDynamics<double, STENCIL>());
    for (plint x = 0; x < sample.nx; x++) {
        const double pressure = sample.isSealed ? PRESSURE_DROP * (1 - x / (sample.nx - 1.0)) : 0;
        const Box3D plane(x, x, 0, all.y1, 0, all.z1);
        initializeAtEquilibrium(lattice, plane, 1 + 3 * pressure, Array<double, 3>(0., 0., 0.));
    }
    lattice.initialize();

    double seconds = 0;
    for (int done = SWEEPS_PER_LINE; done <= sweeps; done += SWEEPS_PER_LINE) {
        const std::clock_t start = std::clock();
        for (int sweep = 0; sweep < SWEEPS_PER_LINE; sweep++) lattice.collideAndStream();
        seconds += double(std::clock() - start) / CLOCKS_PER_SEC;
        const double meanVelocity = computeSum(*computeVelocityComponent(lattice, 0)) / sample.pore.size();
        const double permeability = viscosity * meanVelocity * (sample.nx - 1) / PRESSURE_DROP;
        pcout << done << " " << seconds << " " << permeability << std::endl;
    }
}
