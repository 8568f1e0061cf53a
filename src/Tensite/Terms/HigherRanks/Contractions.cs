using Tensite.Expressions;

namespace Tensite.Terms.HigherRanks;

/// <summary>
/// The contractions of the inputs of rank 3 and 4 with each other and with lower ranks, one for each way to pair the indices.
/// Those that come down to a vector or a tensor of rank 2 are then factors like any input.
/// </summary>
internal sealed class Contractions(IReadOnlyList<Word> inputs, GenericPoints points)
{
    private readonly List<List<Word>> _high = [[]];
    private readonly HashSet<long> _seen = [GenericPoints.Zero];

    /// <summary>The words of one rank above 2, by degree.</summary>
    public List<List<Word>> OfRank(int rank) => _high.ConvertAll(words => words.FindAll(word => word.Rank == rank));

    /// <summary>Goes on to the next degree, and gives its vectors and tensors of rank 2.</summary>
    /// <param name="low">
    /// The products of ranks 1 and 2 by degree, including those of this degree that need no higher rank.
    /// </param>
    public List<Word> Grow(IReadOnlyList<IReadOnlyList<Word>> low)
    {
        int degree = _high.Count;
        if (degree > Tuning.Listing.HighestContraction)
        {
            _high.Add([]);
            return [];
        }

        _seen.UnionWith(low[degree].Select(word => points.UnorderedKey(word.Expression)));
        List<Word> found = Unseen(degree == 1 ? inputs : Candidates(low, degree));
        var identity = new Word(new Identity(inputs[0].Expression.Size), default);
        IEnumerable<Word> Traces(IEnumerable<Word> words) => words.SelectMany<Word, Word>(
            word => [Word.Join(Operator.DoubleDot, word, identity), Word.Join(Operator.DoubleDot, identity, word)]);

        List<Word> high = found.FindAll(word => word.Rank > 2);
        _high.Add(high);
        return [.. found.Where(word => word.Rank <= 2), .. Unseen(Traces(high.Concat(high.SelectMany(Reordered))))];
    }

    private static IEnumerable<Word> Contracted(Word a, Word b)
    {
        if (a.Rank >= 2 && b.Rank >= 2)
        {
            yield return Word.Join(Operator.DoubleDot, a, b);
        }

        if (a.Rank + b.Rank - 2 <= TensorType.HighestRank)
        {
            yield return Word.Join(Operator.Dot, a, b);
        }
    }

    private List<Word> Unseen(IEnumerable<Word> words) =>
        [.. words.Take(Tuning.Listing.MostContractions).Where(word => _seen.Add(points.UnorderedKey(word.Expression)))];

    // Those that need no permute() come first, so that theirs is the spelling that is kept.
    private IEnumerable<Word> Candidates(IReadOnlyList<IReadOnlyList<Word>> low, int degree)
    {
        List<(Word High, Word Partner)> pairs =
        [
            .. from own in Enumerable.Range(1, degree - 1)
               from high in _high[own]
               from partner in low[degree - own].Concat(_high[degree - own])
               select (high, partner),
        ];
        IEnumerable<Word> plain =
            pairs.SelectMany(pair => Contracted(pair.High, pair.Partner).Concat(Contracted(pair.Partner, pair.High)));
        IEnumerable<Word> permuted =
            from pair in pairs
            from high in Reordered(pair.High)
            from partner in pair.Partner.Rank > 2 ? Reordered(pair.Partner).Prepend(pair.Partner) : [pair.Partner]
            from word in Contracted(high, partner)
            select word;
        return plain.Concat(permuted);
    }

    // The other orders of its indices that give another tensor.
    private IEnumerable<Word> Reordered(Word word) => TensorType.Orders(word.Rank)
        .Zip(points.InEveryOrder(points.Values(word.Expression), word.Expression.Type),
            (order, values) => (order, Key: points.Key(values)))
        .DistinctBy(image => image.Key).Skip(1)
        .Select(image => word with { Expression = word.Expression.Permuted(image.order) });
}
