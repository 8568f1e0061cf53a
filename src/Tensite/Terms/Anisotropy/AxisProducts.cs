using Tensite.Expressions;
using Tensite.Expressions.Canonical;

namespace Tensite.Terms.Anisotropy;

/// <summary>
/// The invariants and structures that a class of symmetry has beyond the isotropic ones. Components of the inputs and directions
/// made of the axes may each change sign when an axis is reversed, and are multiplied so that their product does not.
/// </summary>
/// <param name="symmetry">Not isotropic.</param>
/// <param name="scope">Has the inputs.</param>
/// <param name="points">Tells equal products.</param>
internal sealed class AxisProducts(SymmetryClass symmetry, Scope scope, GenericPoints points)
{
    // Each list is by degree in the inputs.
    private readonly List<List<Word>> _vectors = [], _tensors = [];
    private readonly List<List<Signed>> _directions = [];
    private readonly List<Signed> _components = [];
    private readonly HashSet<long> _seen = [GenericPoints.Zero];

    // Components span everything where all axes are fixed. About a single axis, the products of the inputs have to serve.
    private bool HasOneAxis => symmetry.Kind == MaterialSymmetry.Transverse;

    /// <summary>Goes on to the next degree, from 0, and gives its invariants and structures.</summary>
    /// <param name="products">The isotropic products of this degree.</param>
    /// <param name="rank">The rank of the structures; 0 for none.</param>
    /// <param name="project">Gives products of that rank the target's symmetry.</param>
    public (List<Word> Invariants, List<Word> Structures) Grow(
        IsotropicProducts products, int rank, Func<IEnumerable<Word>, IEnumerable<(Word Product, Word Structure)>> project)
    {
        int degree = _vectors.Count;
        _seen.UnionWith(products.Listed.Select(word => points.Key(word.Expression)));
        _components.AddRange(Components(products, degree).Select(word => new Signed(word, symmetry.Parity(word.Expression))));

        Word[] axes = [.. symmetry.Axes.Select(axis => new Word(axis, default))];
        IEnumerable<Word> turned = products.Chains.Select(chain => Word.Join(Operator.Dot, chain, axes[0]));
        _vectors.Add(degree == 0 ? [.. axes] : HasOneAxis ? [.. turned, .. products.Rays] : []);
        _tensors.Add([.. Word.Products(Operator.Outer, _vectors, _vectors, degree), .. HasOneAxis ? products.Chains : []]);
        IEnumerable<Word> directions = Directions(rank, degree).Where(word => symmetry.HoldsAxis(word.Expression));
        _directions.Add([.. project(directions.Take(Tuning.Listing.MostProducts))
            .Select(pair => new Signed(pair.Structure, symmetry.Parity(pair.Product.Expression)))]);

        IEnumerable<Word> structures =
            from own in Enumerable.Range(0, degree + 1)
            from factors in Monomials(degree - own)
            from direction in _directions[own]
            where Parity(factors) == direction.Parity && (symmetry.Kind == MaterialSymmetry.Cubic || !HasEvenPart(factors))
            select Times(factors, direction.Word);
        IEnumerable<Word> invariants = Monomials(degree)
            .Where(factors => factors.Length > 0 && Parity(factors) == 0)
            .Where(factors => symmetry.Kind == MaterialSymmetry.Cubic || !HasEvenPart(factors[1..]))
            .Select(factors => Times(factors, new Word(1, default)));
        return (Unseen(invariants), Unseen(structures));
    }

    private static int Parity(Signed[] factors) => factors.Aggregate(0, (bits, factor) => bits ^ factor.Parity);

    // Such a part is an invariant, which the list multiplies in by itself.
    private static bool HasEvenPart(Signed[] factors) => Enumerable.Range(1, (1 << factors.Length) - 1)
        .Any(chosen => Parity([.. factors.Where((_, i) => (chosen >> i & 1) != 0)]) == 0);

    private static Word Times(Signed[] factors, Word direction)
    {
        if (factors.Length == 0)
        {
            return direction;
        }

        Word product = factors.Select(factor => factor.Word).Aggregate((a, b) => Word.Join(Operator.Multiply, a, b));
        return new Word(direction.Expression.ScaledBy(product.Expression), product.Dimension * direction.Dimension);
    }

    private IEnumerable<Word> Components(IsotropicProducts products, int degree)
    {
        if (HasOneAxis)
        {
            return products.Rays.Concat(degree > 0 ? products.Chains : [])
                .Select(word => word with { Expression = scope.Component(word.Expression, [.. Enumerable.Repeat(2, word.Rank)]) })
                .Where(word => !products.Vanishes(word.Expression));
        }

        return from input in degree == 1 ? products.Inputs : []
               from component in ((Symbol)input.Expression).IndexSymmetry.IndependentComponents(scope.Size)
               let picked = scope.Component(input.Expression, input.Expression.Type.Indices(component.Index))
               where !products.Vanishes(picked)
               select input with { Expression = picked };
    }

    private IEnumerable<Word> Directions(int rank, int degree) => rank switch
    {
        0 => [],
        1 => _vectors[degree],
        2 => _tensors[degree],
        _ => Word.Products(Operator.Outer, _tensors, rank == 3 ? _vectors : _tensors, degree),
    };

    // Every choice of components, with repetition, that has this degree.
    private IEnumerable<Signed[]> Monomials(int degree, int first = 0) => degree == 0 ? [[]]
        : from next in Enumerable.Range(first, _components.Count - first)
          where _components[next].Word.Cost <= degree
          from rest in Monomials(degree - _components[next].Word.Cost, next)
          select rest.Prepend(_components[next]).ToArray();

    private List<Word> Unseen(IEnumerable<Word> words) =>
    [
        .. words.Take(Tuning.Listing.MostContractions).Select(Averaged)
            .Where(word => _seen.Add(points.Key(word.Expression))).Take(Tuning.Listing.MostProducts),
    ];

    // The sum over the orbit, with each of its different members once.
    private Word Averaged(Word word)
    {
        Expression[] images = [.. symmetry.Orbit(word.Expression)];
        double[][] values = Array.ConvertAll(images, points.Values);
        double[] sum = [.. values[0].Select((_, at) => values.Sum(image => image[at]))];
        IEnumerable<Expression> members =
            images.Where((_, i) => !values.Take(i).Any(other => points.Key(other) == points.Key(values[i])));
        return points.Key(sum) == GenericPoints.Zero
            ? word with { Expression = 0 }
            : new Word(Polynomial.Sum(members.Select(member => (1.0, member))), word.Dimension);
    }

    private sealed record Signed(Word Word, int Parity);
}

/// <summary>What the isotropic vocabulary has of one degree.</summary>
/// <param name="Inputs">All vector and tensor inputs, whatever the degree.</param>
/// <param name="Chains">Products of tensors.</param>
/// <param name="Rays">Those applied to a vector.</param>
/// <param name="Listed">The invariants and structures so far.</param>
/// <param name="Vanishes">Tells what is zero in the data.</param>
internal sealed record IsotropicProducts(
    IReadOnlyList<Word> Inputs, IReadOnlyList<Word> Chains, IReadOnlyList<Word> Rays, IEnumerable<Word> Listed,
    Func<Expression, bool> Vanishes);
