using Tensite.Expressions;

namespace Tensite.Terms.Energies;

/// <summary>The lists of invariants. To add one, define it here and use its name in a form.</summary>
internal static class Invariants
{
    /// <summary>Ends the name of an invariant that a change of volume leaves as it is.</summary>
    public const string Isochoric = "bar";

    public static Symbol Metric(int size) => new("C", new TensorType(2, size, default), Symmetry.Symmetric);

    public static Symbol Volume { get; } = new("J", TensorType.Scalar(), nonNegative: true);

    /// <summary>Stands for the projector on a principal axis of C.</summary>
    public static Symbol Projector(int size) => new("#axis", new TensorType(2, size, default), Symmetry.Symmetric);

    /// <summary>Those of a finite deformation. In two dimensions it is one of plane strain.</summary>
    /// <param name="size">The number of space dimensions.</param>
    /// <param name="directions">Unit vectors in the undeformed body.</param>
    /// <param name="isIncompressible">Whether only the isochoric ones are wanted, under the plain names.</param>
    public static List<Invariant> OfDeformation(int size, IReadOnlyList<Expression> directions, bool isIncompressible)
    {
        List<Invariant> all = [new(Volume.Name, Volume)];
        var scope = new Scope(size, [Metric(size), Volume]).With("N", Projector(size));

        // The power is that of a length in the invariant.
        void Add(string name, string text, int power, int? axis = null)
        {
            Expression plain = scope.Parse(text), isochoric = Volume.Pow((Expression)(-power) / 3) * plain;
            all.Add(new Invariant(name, isIncompressible ? isochoric : plain) { Axis = axis });
            all.AddRange(isIncompressible ? [] : [new Invariant(name + Isochoric, isochoric) { Axis = axis }]);
        }

        Add("I1", size == 3 ? "tr(C)" : "tr(C) + 1", 2);
        Add("I2", size == 3 ? "(tr(C)^2 - ddot(C,C))/2" : "tr(C) + J^2", 4);
        for (int axis = 0; axis < 3; axis++)
        {
            Add($"lambda{axis + 1}", axis < size ? "sqrt(ddot(C,N))" : "1", 1, axis);
        }

        for (int f = 0; f < directions.Count; f++)
        {
            scope = scope.With("a", directions[f]);
            Fibre fibre = Fibre.Numbered(f);
            Add(fibre.Stretch, "dot(a,C@a)", 2);
            Add(fibre.Shear, "dot(a,C@C@a)", 4);
            Add(fibre.Area, "J^2*dot(a,inv(C)@a)", 4);
            for (int other = 0; other < f; other++)
            {
                scope = scope.With("b", directions[other]);
                Add(Fibre.Between(other, f), "dot(b,C@a)", 2);
            }
        }

        return all;
    }

    /// <summary>The isotropic invariants of an argument that is zero when unloaded, and of the other inputs.</summary>
    public static List<Invariant> OfStrain(Symbol argument, IReadOnlyList<Expression> others, int size)
    {
        List<Invariant> all = [];
        var scope = new Scope(size, new Dictionary<string, Expression> { ["A"] = argument });
        void Add(string text, int degree) => all.Add(new Invariant($"I{all.Count + 1}", scope.Parse(text)) { Degree = degree });
        (string Text, int Degree)[] own = argument.Rank switch
        {
            0 => [("A", 1)],
            1 => [("dot(A,A)", 2)],
            _ when argument.Symmetry == Symmetry.Symmetric => [("tr(A)", 1), ("ddot(A,A)", 2), ("tr(A@A@A)", 3)],
            _ => [("tr(A)", 1), ("ddot(A,A)", 2), ("tr(A@A)", 2), ("tr(A@A@A)", 3)],
        };
        Array.ForEach(own, invariant => Add(invariant.Text, invariant.Degree));
        foreach ((int index, Expression other) in others.Index())
        {
            scope = scope.With("B", other);
            (string Text, int Degree)[] mixed = (argument.Rank, other.Rank) switch
            {
                (1, 1) => [("dot(A,B)", 1)],
                (1, 2) => [("dot(A,B@A)", 2)],
                (2, 1) => [("dot(B,A@B)", 1), ("dot(B,A@A@B)", 2)],
                (2, 2) => [("ddot(A,B)", 1), ("ddot(A@A,B)", 2)],
                _ => throw new InputException(
                    $"An energy of {argument.Name} cannot use the input {other}. Take it out of 'inputs'."),
            };
            Array.ForEach(mixed, invariant => Add(invariant.Text, invariant.Degree));
            foreach (Expression earlier in others.Take(index).Where(one => (argument.Rank, one.Rank, other.Rank) == (2, 1, 1)))
            {
                scope = scope.With("D", earlier);
                Add("dot(D,A@B)^2", 2);
            }
        }

        if (argument.Rank == 2 && size > 1)
        {
            all.Add(new Invariant("J2", scope.Parse("ddot(dev(A),dev(A))/2")) { Degree = 2 });
        }

        return all;
    }
}
