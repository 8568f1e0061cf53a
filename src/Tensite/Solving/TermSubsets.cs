using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Fitting;
using Tensite.Observations;
using Tensite.Search.Formulas;
using Tensite.Search.Subsets;
using Tensite.Terms;
using Tensite.Units;

namespace Tensite.Solving;

/// <summary>The subset search, on the terms of laws, each with a column that stands for it.</summary>
internal static class TermSubsets
{
    /// <summary>The best sets of each size, with the sum of squares that each leaves.</summary>
    /// <param name="parts">The terms to choose from.</param>
    /// <param name="given">Columns that every set has for free.</param>
    /// <param name="target">What the columns should add up to.</param>
    /// <param name="start">The search begins at its terms too.</param>
    /// <param name="scoring">The price of a term.</param>
    /// <param name="mostTerms">Of those that are chosen.</param>
    /// <param name="context">The threads.</param>
    public static List<(OwnedTerm[] Terms, double SumOfSquares)> Search(
        IEnumerable<(OwnedTerm Term, double[] Column)> parts, IEnumerable<double[]> given, double[] target, JointLaw start,
        Scoring scoring, int mostTerms, RunContext context)
    {
        var usable = parts.DistinctBy(part => part.Term.Key).Where(part => double.IsNormal(Kernels.Norm(part.Column))).ToList();
        Sample sample = new ResponseObservation(target, usable.ConvertAll(part => part.Column)).Sample;
        var weighted = new WeightedSample(sample, target, sample.Column, scoring.Floor, target.Length);
        TermFamily unit = TermFamily.Single(new Word(1, Dimension.None), target.Length);
        TermFamily[] families = [.. usable.Select((part, i) => unit with
        {
            Structure = new Word(ResponseObservation.Term(i), Dimension.None) { Cost = part.Term.Symbols },
        })];
        var span = new QrFactorization(given);
        var matrix = new TermMatrix(weighted, families, [[]], (_, _) => true, context);
        var search = new SubsetSearch(matrix, span, span.Remainder(target), scoring.Penalty, context);
        int[] known = [.. Enumerable.Range(0, usable.Count).Where(i => matrix.Usable[i] && start.IndexOf(usable[i].Term) >= 0)];
        search.Run(Tuning.Subsets.BeamWidth, mostTerms, [known]);
        return [.. search.Levels.SelectMany(level => level.Take(Tuning.Solving.SetsPerSize))
            .Select(subset => (Array.ConvertAll(subset.Terms, i => usable[i].Term), subset.SumOfSquares))];
    }
}
