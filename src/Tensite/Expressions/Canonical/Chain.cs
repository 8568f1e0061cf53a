namespace Tensite.Expressions.Canonical;

/// <summary>A tensor that cannot be taken apart, perhaps transposed.</summary>
internal sealed record Link(Expression Atom, bool Transposed = false)
{
    public Symmetry Symmetry => SymmetryOf(Atom);

    public Expression ToExpression() => Transposed ? Atom.Apply(Operator.Transpose) : Atom;

    public bool Cancels(Link other) => Transposed == other.Transposed && (Inverts(Atom, other.Atom) || Inverts(other.Atom, Atom));

    private static bool Inverts(Expression a, Expression b) =>
        a is Operation { Operator: Operator.Inverse } && a.Arguments[0].Text == b.Text;

    private static Symmetry SymmetryOf(Expression atom) => atom switch
    {
        Symbol symbol => symbol.Symmetry,
        Operation
        {
            Operator: Operator.Inverse or Operator.Ddt or Operator.Laplacian
            or Operator.Dx or Operator.Dy or Operator.Dz
        } => SymmetryOf(atom.Arguments[0]),
        _ => TensorSymmetry.IsPlainlySymmetric(atom) ? Symmetry.Symmetric : Symmetry.General,
    };
}

/// <summary>A product of tensors, A@B@C. The empty chain is the identity.</summary>
internal sealed class Chain(Link[] links)
{
    public static Chain Empty { get; } = new([]);

    public IReadOnlyList<Link> Links => links;

    public Chain Then(Chain other)
    {
        int cancelled = 0;
        while (cancelled < Math.Min(links.Length, other.Links.Count) && links[^(cancelled + 1)].Cancels(other.Links[cancelled]))
        {
            cancelled++;
        }

        return new Chain([.. links[..^cancelled], .. other.Links.Skip(cancelled)]);
    }

    public (int Sign, Chain Chain) Transpose() => (
        links.Count(link => link.Symmetry == Symmetry.Skew) % 2 == 0 ? 1 : -1,
        new Chain([.. Enumerable.Reverse(links)
            .Select(link => link with { Transposed = link.Symmetry == Symmetry.General && !link.Transposed })]));

    /// <summary>The product as a tree, applied to a vector if one is given.</summary>
    public Expression ToExpression(int size, Expression? vector = null)
    {
        IEnumerable<Expression> factors = links.Select(link => link.ToExpression());
        return (vector is null ? factors.DefaultIfEmpty(new Identity(size)) : factors.Append(vector)).Aggregate(
            (a, b) => a.Dot(b));
    }

    /// <summary>The trace, spelt the same for every rotation and transpose of the chain. A sign of 0 means it vanishes.</summary>
    public (int Sign, Expression Atom) Trace(int size)
    {
        if (links.Length > 1 && links[0].Cancels(links[^1]))
        {
            return new Chain(links[1..^1]).Trace(size);
        }

        (int sign, Chain transposed) = Transpose();
        (sign, Chain best) = Least(
            [.. Rotations().Select(chain => (1, chain)), .. transposed.Rotations().Select(chain => (sign, chain))],
            chain => chain.Key);
        if (best.Links is [var a, var b] && !a.Transposed
            && (b.Transposed || b.Symmetry != Symmetry.General || a.Symmetry != Symmetry.General))
        {
            // tr(A@B) is A:transpose(B), which spares the transpose and shows that a square is positive.
            bool flips = b.Symmetry == Symmetry.Skew
                || (b is { Symmetry: Symmetry.General, Transposed: false } && a.Symmetry == Symmetry.Skew);
            return (flips ? -sign : sign, new Operation(Operator.DoubleDot, a.Atom, b.Atom));
        }

        return (sign, best.Links.Count == 0 ? size : best.ToExpression(size).Apply(Operator.Trace));
    }

    /// <summary>dot(left, chain@right), spelt the same from either end.</summary>
    public (int Sign, Expression Atom) Between(Expression left, Expression right)
    {
        if (links.Length == 0 && (left, right) is (UnitVector one, UnitVector other))
        {
            return (one.Axis == other.Axis ? 1 : 0, 1);
        }

        (int sign, Chain transposed) = Transpose();
        (sign, (Expression first, Chain middle, Expression last)) =
            Least([(1, (left, this, right)), (sign, (right, transposed, left))], form => $"{form.Item1} {form.Item2.Key}");
        return (sign, first.Dot(middle.ToExpression(last.Size, last)));
    }

    // Transposes sort last, so the chosen spelling starts without one where it can.
    private string Key => string.Join(' ', links.Select(link => (link.Transposed ? "\uffff" : "") + link.Atom.Text));

    private static (int Sign, T Form) Least<T>((int Sign, T Form)[] forms, Func<T, string> key)
    {
        var keyed = forms.Select(form => (form.Sign, form.Form, Key: key(form.Form))).ToList();
        var least = keyed.MinBy(form => form.Key, StringComparer.Ordinal);
        return (keyed.Exists(form => form.Key == least.Key && form.Sign != least.Sign) ? 0 : least.Sign, least.Form);
    }

    private IEnumerable<Chain> Rotations() =>
        Enumerable.Range(0, Math.Max(links.Length, 1)).Select(start => new Chain([.. links[start..], .. links[..start]]));
}
