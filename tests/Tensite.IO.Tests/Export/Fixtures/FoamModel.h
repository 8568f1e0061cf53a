// A model of one cell of OpenFOAM's field algebra, written from the tables of its Programmer's Guide. It has the same
// operators and result types, and it stops at unlike dimensions. Each component carries its own derivatives.
#include <array>
#include <cmath>
#include <cstdio>
#include <cstdlib>

namespace Foam {

enum Kind { Scalar, Vector, Symm, Tensor };
enum Slot { Value, DX, DY, DZ, Laplacian, Rate };
using Jet = std::array<double, 6>;

inline Jet add(Jet a, Jet b, double factor = 1) { for (int s = 0; s < 6; s++) a[s] += factor * b[s]; return a; }
inline Jet times(Jet a, Jet b) { Jet c = add(add({}, a, b[0]), b, a[0]); c[0] = a[0] * b[0]; return c; }

struct dimensionSet {
    double p[7];
    dimensionSet(double m = 0, double l = 0, double t = 0, double k = 0, double n = 0, double a = 0, double j = 0)
        : p{m, l, t, k, n, a, j} {}
    dimensionSet times(dimensionSet other, double power = 1) const {
        dimensionSet result = *this;
        for (int i = 0; i < 7; i++) result.p[i] += power * other.p[i];
        return result;
    }
};
const dimensionSet dimless, metre(0, 1), second(0, 0, 1);

inline dimensionSet same(dimensionSet a, dimensionSet b) {
    for (int i = 0; i < 7; i++)
        if (std::abs(a.p[i] - b.p[i]) > 1e-12) { std::fputs("Different dimensions\n", stderr); std::exit(1); }
    return a;
}

// A scalar is c[0], a vector c[0..2], and a tensor c[3 * row + column].
struct Cell { dimensionSet dims; Jet c[9] = {}; };
template <class F> Cell each(dimensionSet dims, F f) { Cell r{dims}; for (int k = 0; k < 9; k++) r.c[k] = f(k); return r; }
inline Cell number(dimensionSet dims, double value) { return {dims, {{value}}}; }
inline Cell sum(Cell a, Cell b, double f) { return each(same(a.dims, b.dims), [&](int k) { return add(a.c[k], b.c[k], f); }); }
inline Cell scale(Cell s, Cell a) { return each(s.dims.times(a.dims), [&](int k) { return times(s.c[0], a.c[k]); }); }
inline Cell flip(Cell a) { return each(a.dims, [&](int k) { return a.c[k % 3 * 3 + k / 3]; }); }
inline Cell raise(Cell a, double p) { return number(dimless.times(a.dims, p), std::pow(a.c[0][0], p)); }
inline Cell contract(Cell a, Cell b, int rows, int inner, int columns) {
    return each(a.dims.times(b.dims), [&](int k) {
        Jet r{};
        for (int m = 0; m < inner && k < rows * columns; m++)
            r = add(r, times(a.c[k / columns * inner + m], b.c[m * columns + k % columns]));
        return r;
    });
}
inline Cell slot(Cell a, int s, dimensionSet per) { return each(a.dims.times(per, -1), [&](int k) { return Jet{a.c[k][s]}; }); }
inline double cofactor(Cell a, int i, int j) {
    auto at = [&](int down, int across) { return a.c[(i + down) % 3 * 3 + (j + across) % 3][0]; };
    return at(1, 1) * at(2, 2) - at(1, 2) * at(2, 1);
}

struct vector : Cell { vector(double x, double y, double z) : Cell{dimless, {{x}, {y}, {z}}} {} };
struct symmTensor : Cell {
    symmTensor(double xx, double xy, double xz, double yy, double yz, double zz)
        : Cell{dimless, {{xx}, {xy}, {xz}, {xy}, {yy}, {yz}, {xz}, {yz}, {zz}}} {}
};

// A field where IsField, and otherwise a dimensioned constant. Neither converts to another type.
template <int K, bool IsField> struct Of : Cell {
    static const int kind = K, width = K == Scalar ? 0 : K == Vector ? 1 : 3;
    static const bool isField = IsField;
    explicit Of(Cell cell) : Cell(cell) {}
    int mesh() const requires IsField { return 0; }
    static Of New(const char*, int, Of<K, false> value) { return Of(Cell(value)); }
    Of(const char*, Of other) : Cell(other) {}
    Of(const char*, dimensionSet d, double value) requires (K == Scalar && !IsField) : Cell(number(d, value)) {}
    Of(const char*, dimensionSet d, Cell value) requires (!IsField) : Cell(value) { dims = d; }
};
using volScalarField = Of<Scalar, true>; using dimensionedScalar = Of<Scalar, false>;
using volVectorField = Of<Vector, true>; using dimensionedVector = Of<Vector, false>;
using volSymmTensorField = Of<Symm, true>; using dimensionedSymmTensor = Of<Symm, false>;
using volTensorField = Of<Tensor, true>; using dimensionedTensor = Of<Tensor, false>;

#define ONE template <int K, bool F>
#define TWO template <int K, bool F, int L, bool G>
#define A Of<K, F> a
#define B Of<L, G> b
#define GIVES(kind, cell) { return Of<(kind), F>(cell); }
#define BOTH(kind, cell) { return Of<(kind), F || G>(cell); }
TWO auto operator+(A, B) requires (K == L || K + L == Symm + Tensor) BOTH(K > L ? K : L, sum(a, b, 1))
TWO auto operator-(A, B) requires (K == L || K + L == Symm + Tensor) BOTH(K > L ? K : L, sum(a, b, -1))
TWO auto operator*(A, B) requires (K == Scalar || L == Scalar) BOTH(K + L, K == Scalar ? scale(a, b) : scale(b, a))
TWO auto operator*(A, B) requires (K == Vector && L == Vector) BOTH(Tensor, contract(a, b, 3, 1, 3))
TWO auto operator/(A, B) requires (L == Scalar) BOTH(K, scale(raise(b, -1), a))
TWO auto operator&(A, B) requires (K > Scalar && L > Scalar)
    BOTH(K > Vector && L > Vector ? Tensor : K + L == 2 ? Scalar : Vector, contract(a, b, a.width, 3, b.width))
TWO auto operator&&(A, B) requires (K > Vector && L > Vector) BOTH(Scalar, contract(a, b, 1, 9, 1))
TWO auto operator^(A, B) requires (K == Vector && L == Vector) BOTH(Vector, each(a.dims.times(b.dims), [&](int k) {
    return k > 2 ? Jet{} : add(times(a.c[(k + 1) % 3], b.c[(k + 2) % 3]), times(a.c[(k + 2) % 3], b.c[(k + 1) % 3]), -1); }))
TWO auto pow(A, B) requires (K + L == 0) BOTH(Scalar, (same(b.dims, dimless), G && (same(a.dims, dimless), 1), raise(a, b.c[0][0])))
TWO auto min(A, B) requires (K + L == 0) BOTH(Scalar, number(same(a.dims, b.dims), std::fmin(a.c[0][0], b.c[0][0])))
TWO auto max(A, B) requires (K + L == 0) BOTH(Scalar, number(same(a.dims, b.dims), std::fmax(a.c[0][0], b.c[0][0])))
#define WITH_NUMBERS(f) \
    ONE auto f(A, double b) { return f(a, dimensionedScalar("", dimless, b)); } \
    ONE auto f(double b, A) { return f(dimensionedScalar("", dimless, b), a); }
WITH_NUMBERS(operator+) WITH_NUMBERS(operator-) WITH_NUMBERS(operator*) WITH_NUMBERS(operator/)
WITH_NUMBERS(pow) WITH_NUMBERS(min) WITH_NUMBERS(max)
#define TRANSCENDENTAL(f) ONE auto f(A) requires (K == Scalar) GIVES(Scalar, number(same(a.dims, dimless), std::f(a.c[0][0])))
TRANSCENDENTAL(exp) TRANSCENDENTAL(log) TRANSCENDENTAL(tanh) TRANSCENDENTAL(sin) TRANSCENDENTAL(cos)
TRANSCENDENTAL(tan) TRANSCENDENTAL(sinh) TRANSCENDENTAL(cosh) TRANSCENDENTAL(asin) TRANSCENDENTAL(acos) TRANSCENDENTAL(atan)
TRANSCENDENTAL(erf)
ONE auto operator-(A) { return -1.0 * a; }
ONE auto sqrt(A) requires (K == Scalar) GIVES(Scalar, raise(a, 0.5))
ONE auto sqr(A) requires (K <= Vector) GIVES(K == Vector ? Symm : Scalar, Cell(a * a))
ONE auto mag(A) GIVES(Scalar, raise(contract(a, a, 1, 9, 1), 0.5))
ONE auto T(A) requires (K == Tensor && F) GIVES(Tensor, flip(a))
ONE auto symm(A) requires (K > Vector) GIVES(Symm, scale(number(dimless, 0.5), sum(a, flip(a), 1)))
ONE auto skew(A) requires (K == Tensor) GIVES(Tensor, scale(number(dimless, 0.5), sum(a, flip(a), -1)))
ONE auto tr(A) requires (K > Vector) GIVES(Scalar, contract(a, symmTensor(1, 0, 0, 1, 0, 1), 1, 9, 1))
ONE auto dev(A) requires (K > Vector) { return a - tr(a) / 3.0 * dimensionedSymmTensor(symmTensor(1, 0, 0, 1, 0, 1)); }
ONE auto det(A) requires (K > Vector) GIVES(Scalar, number(dimless.times(a.dims, 3),
    a.c[0][0] * cofactor(a, 0, 0) + a.c[1][0] * cofactor(a, 0, 1) + a.c[2][0] * cofactor(a, 0, 2)))
ONE auto inv(A) requires (K > Vector) GIVES(K, each(dimless.times(a.dims, -1), [&](int k) {
    return Jet{cofactor(a, k % 3, k / 3) / det(a).c[0][0]}; }))

// The nabla stands on the left: grad(U)_ij = dU_j/dx_i, and div(A)_j = dA_ij/dx_i.
namespace fvc {
template <int K> auto grad(Of<K, true> a) requires (K <= Vector) {
    int n = K == Scalar ? 1 : 3;
    return Of<K == Scalar ? Vector : Tensor, true>(each(a.dims.times(metre, -1), [&](int k) {
        return Jet{k < 3 * n ? a.c[k % n][DX + k / n] : 0}; }));
}
template <int K> auto div(Of<K, true> a) requires (K > Scalar) {
    int n = a.width;
    return Of<K == Vector ? Scalar : Vector, true>(each(a.dims.times(metre, -1), [&](int j) {
        return Jet{j < n ? a.c[j][DX] + a.c[n + j][DY] + a.c[2 * n + j][DZ] : 0}; }));
}
inline auto curl(volVectorField a) {
    return volVectorField(each(a.dims.times(metre, -1), [&](int k) {
        return Jet{k > 2 ? 0 : a.c[(k + 2) % 3][DX + (k + 1) % 3] - a.c[(k + 1) % 3][DX + (k + 2) % 3]}; }));
}
template <int K> auto laplacian(Of<K, true> a) { return Of<K, true>(slot(a, Laplacian, metre.times(metre))); }
template <int K> auto ddt(Of<K, true> a) { return Of<K, true>(slot(a, Rate, second)); }
struct Flux { volVectorField u; };
inline Flux flux(volVectorField u) { return {u}; }
inline auto div(Flux phi) { return div(phi.u); }
template <int K> auto div(Flux phi, Of<K, true> a) {
    auto along = [&](int i) { return slot(scale(Cell{phi.u.dims, {phi.u.c[i]}}, a), DX + i, metre); };
    return Of<K, true>(sum(sum(along(0), along(1), 1), along(2), 1));
}
}

// Prints the block of a result that a space of this size has.
ONE void show(A, int size, dimensionSet wanted) {
    same(a.dims, wanted);
    for (int i = 0; i < (K > Vector ? size : 1); i++)
        for (int j = 0; j < (K > Scalar ? size : 1); j++) std::printf("%.17g\n", a.c[3 * i + j][Value]);
}
#undef A
#undef B
}
