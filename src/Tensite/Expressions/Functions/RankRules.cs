using static Tensite.Expressions.TypeRules;

namespace Tensite.Expressions.Functions;

/// <summary>The ranks that the functions take and give, and the message where they do not fit.</summary>
internal static class RankRules
{
    public static int Scalars(string name, Expression[] arguments) => Require(name, 0, arguments);

    public static int Tensors(string name, Expression[] arguments) => Require(name, 2, arguments);

    public static int Invariant(string name, Expression[] arguments) => Require(name, 2, arguments) - 2;

    public static int SameAsLast(string name, Expression[] arguments) => arguments[^1].Rank;

    public static int AnyTensor(string name, Expression[] arguments) =>
        arguments[0].Rank >= 2 ? arguments[0].Rank : Require(name, 2, arguments[0]);

    /// <summary>A function of a scalar that a symmetric tensor takes through its eigenvalues.</summary>
    public static int Spectral(string name, Expression[] arguments)
    {
        Require(name, 0, arguments.AsSpan(1));
        return arguments[0].Rank is 0 or 2 ? arguments[0].Rank
            : throw new InputException($"'{name}' needs a scalar or a symmetric tensor, but {Describe(arguments[0])}.");
    }

    public static int Sum(string name, Expression[] arguments)
    {
        (Expression a, Expression b) = (arguments[0], arguments[1]);
        string hint = (a.Rank, b.Rank) is (0, 2) or (2, 0) ? " Multiply the scalar by I." : "";
        return a.Rank == b.Rank ? a.Rank
            : throw new InputException($"'{name}' needs equal ranks, but {Describe(a)} and {Describe(b)}.{hint}");
    }

    public static int Scaling(string name, Expression[] arguments)
    {
        (Expression a, Expression b) = (arguments[0], arguments[1]);
        return a.Rank == 0 || b.Rank == 0 ? a.Rank + b.Rank
            : throw new InputException($"'{name}' needs a scalar, but {Describe(a)} and {Describe(b)}. Use '@', ddot or outer.");
    }

    public static int Quotient(string name, Expression[] arguments) => arguments[0].Rank + Require(name, 0, arguments[1]);

    public static int Contraction(string name, Expression[] arguments) => Outer("@", arguments) - 2;

    public static int DoubleContraction(string name, Expression[] arguments) =>
        AnyTensor(name, arguments) + AnyTensor(name, arguments[1..]) - 4;

    public static int Outer(string name, Expression[] arguments) =>
        Array.Find(arguments, argument => argument.Rank == 0) is { } scalar
            ? throw new InputException($"'{name}' needs vectors or tensors, but {Describe(scalar)}. Use '*'.")
            : arguments[0].Rank + arguments[1].Rank;

    /// <summary>In a plane only the component normal to it is left.</summary>
    public static int Rotational(string name, Expression[] arguments)
    {
        Require(name, 1, arguments);
        int size = arguments[0].Size;
        return size > 1 ? size - 2 : throw new InputException($"'{name}' needs two or three dimensions.");
    }

    public static int Divergence(string name, Expression[] arguments) => arguments[0].Rank > 0 ? arguments[0].Rank - 1
        : throw new InputException($"'{name}' needs a vector or a tensor, but {Describe(arguments[0])}.");

    public static int Advection(string name, Expression[] arguments)
    {
        Require(name, 1, arguments[0]);
        return arguments[1].Rank;
    }

    public static int List(string name, Expression[] entries)
    {
        Expression first = entries[0];
        if (entries.Length > TensorType.LargestSize)
        {
            throw new InputException($"A list in [ ] has 1 to {TensorType.LargestSize} entries, not {entries.Length}.");
        }

        if (Array.Find(entries, entry => entry.Rank != first.Rank) is { } odd)
        {
            throw new InputException($"The entries in [ ] need equal ranks, but {Describe(first)} and {Describe(odd)}.");
        }

        return Array.Find(entries, entry => entry.Rank > 0 && entry.Size != entries.Length) is { } row
            ? throw new InputException(
                $"A tensor has as many rows as columns, but {Quote(row)} has {row.Size} and the rows number {entries.Length}.")
            : first.Rank + 1;
    }

    public static int Permutation(string name, Expression[] arguments)
    {
        int rank = AnyTensor(name, arguments);
        IEnumerable<double?> places = Enumerable.Range(1, rank).Select(place => (double?)place);
        return arguments.Skip(1).Select(place => place.ConstantValue).Order().SequenceEqual(places) ? rank
            : throw new InputException(
                $"'{name}' needs {Quote(arguments[0])} and then the numbers 1 to {rank} in some order, "
                + "as in permute(T, 1, 3, 2).");
    }

    private static int Require(string name, int rank, params ReadOnlySpan<Expression> arguments)
    {
        foreach (Expression argument in arguments)
        {
            if (argument.Rank != rank)
            {
                string wanted = new TensorType(rank, 0, default).RankName + (rank == 2 && argument.Rank > 2 ? " of rank 2" : "");
                throw new InputException($"'{name}' needs a {wanted}, but {Describe(argument)}.");
            }
        }

        return rank;
    }

    private static string Describe(Expression a) => $"{Quote(a)} is a {a.Type.RankName}";
}
