namespace Tensite.Expressions.Canonical;

/// <summary>A chain applied to a vector, A@B@v.</summary>
internal sealed record Ray(Chain Chain, Expression Vector)
{
    public Ray Under(Chain chain) => new(chain.Then(Chain), Vector);

    public Expression ToExpression() => Chain.ToExpression(Vector.Size, Vector);

    public (int Sign, Expression Atom) Dot(Ray other)
    {
        (int sign, Chain transposed) = Chain.Transpose();
        (int inner, Expression atom) = transposed.Then(other.Chain).Between(Vector, other.Vector);
        return (sign * inner, atom);
    }
}

/// <summary>
/// The part of a term that has direction: nothing for a scalar, a ray for a vector, and for a tensor either a chain or the
/// outer product of two rays. A tensor of a higher rank is kept whole.
/// </summary>
internal sealed record Structure(int Size, Chain? Chain = null, Ray? Left = null, Ray? Right = null)
{
    public static Structure Scalar { get; } = new(0);

    /// <summary>A tensor of rank 3 or 4.</summary>
    public Expression? Whole { get; private init; }

    public static Structure Of(Expression atom) => atom switch
    {
        Identity => new Structure(atom.Size, Chain.Empty),
        { Rank: > 2 } => new Structure(atom.Size) { Whole = atom },
        { Rank: 2 } => new Structure(atom.Size, new Chain([new Link(atom)])),
        _ => new Structure(atom.Size, Left: new Ray(Chain.Empty, atom)),
    };

    public Expression? ToExpression() =>
        Whole ?? Chain?.ToExpression(Size)
            ?? (Right is null ? Left?.ToExpression() : new Operation(Operator.Outer, Left!.ToExpression(), Right.ToExpression()));

    public (int Sign, Structure Structure) Transpose()
    {
        if (Chain is null)
        {
            return (1, this with { Left = Right, Right = Left });
        }

        (int sign, Chain transposed) = Chain.Transpose();
        return (sign, this with { Chain = transposed });
    }

    public (int Sign, Expression Atom) Trace() => Chain?.Trace(Size) ?? Left!.Dot(Right!);

    /// <summary>The single contraction. Two rays that meet leave a scalar behind.</summary>
    public (int Sign, Expression? Scalar, Structure Structure) Dot(Structure other)
    {
        if (Chain is not null)
        {
            return (1, null, other.Chain is null
                ? other with { Left = other.Left!.Under(Chain) }
                : this with { Chain = Chain.Then(other.Chain) });
        }

        Ray inner = Right ?? Left!;
        if (other.Chain is not null)
        {
            (int sign, Chain transposed) = other.Chain.Transpose();
            return (sign, null, Right is null
                ? this with { Left = inner.Under(transposed) }
                : this with { Right = inner.Under(transposed) });
        }

        (int product, Expression atom) = inner.Dot(other.Left!);
        Ray? kept = Right is null ? null : Left;
        return (product, atom, (kept ?? other.Right) is { } first
            ? new Structure(Size, null, first, kept is null ? null : other.Right)
            : Scalar);
    }
}
