using Tensite.Expressions;

namespace Tensite.Terms.Anisotropy;

/// <summary>
/// A class of material symmetry whose planes are those of the axes. Its laws are the isotropic functions of the inputs and its
/// axes in which no axis has a sense, and a cubic law is also the same for every order of the axes.
/// </summary>
internal sealed class SymmetryClass
{
    private readonly Scope _scope;

    /// <param name="kind">The class.</param>
    /// <param name="scope">Has the number of dimensions, and spells the axes.</param>
    public SymmetryClass(MaterialSymmetry kind, Scope scope)
    {
        (Kind, _scope) = (kind, scope);
        Axes = kind switch
        {
            MaterialSymmetry.Isotropic => [],
            MaterialSymmetry.Transverse => [scope.Axis(2)],
            _ => [.. Enumerable.Range(0, scope.Size).Select(scope.Axis)],
        };
    }

    public MaterialSymmetry Kind { get; }

    /// <summary>The directions that the material singles out.</summary>
    public IReadOnlyList<Expression> Axes { get; }

    /// <summary>The projection on each axis. A cubic law may hold them only in sums over its <see cref="Orbit"/>.</summary>
    public IEnumerable<Expression> StructuralTensors => Axes.Select(axis => Outer(axis, axis));

    private IEnumerable<int> Directions => Enumerable.Range(0, _scope.Size);

    private IEnumerable<(int I, int J)> Planes => Directions.SelectMany(i => Directions.Skip(i + 1).Select(j => (i, j)));

    /// <summary>How a sentence calls it.</summary>
    public static string Describe(MaterialSymmetry kind) => kind switch
    {
        MaterialSymmetry.Transverse => "transversely isotropic about z",
        _ => KeyOf(kind),
    };

    /// <summary>As the problem file has it.</summary>
    public static string KeyOf(MaterialSymmetry kind) => kind.ToString().ToLowerInvariant();

    /// <summary>
    /// The invariants of a symmetric tensor up to the third degree that an isotropic material lacks, each with its degree.
    /// A vector has its own.
    /// </summary>
    public IEnumerable<(Expression Invariant, int Degree)> Invariants(Expression tensor)
    {
        if (tensor.Rank == 1)
        {
            return Kind == MaterialSymmetry.Cubic
                ? [(Sum(Axes.Select(axis => axis.Dot(tensor).Pow(4))), 4)]
                : Axes.Select(axis => (axis.Dot(tensor).Pow(2), 2));
        }

        Expression At(int i, int j) => _scope.Component(tensor, i, j);
        IEnumerable<(Expression, int)> shears = _scope.Size == 3 && tensor.Rank == 2
            ? [(At(0, 1) * At(1, 2) * At(0, 2), 3)]
            : [];
        return Kind switch
        {
            MaterialSymmetry.Transverse => [(At(2, 2), 1), (_scope.Component(tensor.Dot(tensor), 2, 2), 2)],
            MaterialSymmetry.Orthotropic =>
                [.. Directions.Select(i => (At(i, i), 1)),
                    .. Planes.Select(plane => (At(plane.I, plane.J).Pow(2), 2)), .. shears],
            MaterialSymmetry.Cubic when _scope.Size == 3 =>
                [(Sum(Directions.Select(i => At(i, i).Pow(2))), 2), (At(0, 0) * At(1, 1) * At(2, 2), 3), .. shears],
            MaterialSymmetry.Cubic => [(Sum(Directions.Select(i => At(i, i).Pow(2))), 2)],
            _ => [],
        };
    }

    /// <summary>
    /// The terms of the general linear law between symmetric tensors that has an energy: 2, 3, 5 or 9 in three dimensions.
    /// Between vectors there are 1 to 3.
    /// </summary>
    public IEnumerable<Expression> LinearTerms(Expression strain)
    {
        if (strain.Rank == 1)
        {
            IEnumerable<Expression> along = Kind == MaterialSymmetry.Cubic ? [] : Axes.Select(axis => axis.Dot(strain) * axis);
            return Kind == MaterialSymmetry.Orthotropic ? along : along.Prepend(strain);
        }

        Expression identity = new Identity(_scope.Size), trace = strain.Apply(Operator.Trace);
        Expression Normal(int from, int to) => _scope.Component(strain, from, from) * Outer(_scope.Axis(to), _scope.Axis(to));
        Expression Shear(int i, int j) =>
            _scope.Component(strain, i, j) * (Outer(_scope.Axis(i), _scope.Axis(j)) + Outer(_scope.Axis(j), _scope.Axis(i)));
        switch (Kind)
        {
            case MaterialSymmetry.Orthotropic:
                return
                [
                    .. Directions.Select(i => Normal(i, i)),
                    .. Planes.Select(plane => Normal(plane.J, plane.I) + Normal(plane.I, plane.J)),
                    .. Planes.Reverse().Select(plane => Shear(plane.I, plane.J)),
                ];
            case MaterialSymmetry.Transverse:
                Expression fibre = StructuralTensors.Single();
                Expression coupling = _scope.Component(strain, 2, 2) * identity + trace * fibre;
                return [trace * identity, strain, coupling, fibre.Dot(strain) + strain.Dot(fibre), Normal(2, 2)];
            case MaterialSymmetry.Cubic:
                return [trace * identity, strain, Sum(Directions.Select(i => Normal(i, i)))];
            default:
                return [trace * identity, strain];
        }
    }

    /// <summary>The expression under each order of the axes that the class cannot tell apart. Some may be equal.</summary>
    public IEnumerable<Expression> Orbit(Expression expression) => Kind != MaterialSymmetry.Cubic ? [expression]
        : TensorType.Orders(Axes.Count).Select(
            order => expression.Replace(node => PlaceOf(node) is >= 0 and int axis ? Axes[order[axis]] : null));

    /// <summary>A bit for each axis whose reversal changes the sign of a product. A term of the class has none.</summary>
    public int Parity(Expression product) =>
        product.Nodes().Select(PlaceOf).Where(axis => axis >= 0).Aggregate(0, (bits, axis) => bits ^ (1 << axis));

    public bool HoldsAxis(Expression expression) => expression.Nodes().Any(node => PlaceOf(node) >= 0);

    private static Operation Outer(Expression a, Expression b) => new(Operator.Outer, a, b);

    private static Expression Sum(IEnumerable<Expression> terms) => terms.Aggregate((sum, term) => sum + term);

    private int PlaceOf(Expression node) =>
        node.Rank == 1 ? Enumerable.Range(0, Axes.Count).FirstOrDefault(axis => Axes[axis].Text == node.Text, -1) : -1;
}
