using Tensite.Evaluation;
using Tensite.Fitting;
using Tensite.Search;

namespace Tensite.Selection;

/// <summary>
/// Finds laws with other functions that fit as well as a given one. Under noise, several short functions often agree within
/// the range of the data and part ways outside it.
/// </summary>
internal static class RivalForms
{
    public static List<Candidate> Of(Candidate chosen, CandidatePool pool)
    {
        if (chosen.IsExact)
        {
            return [];
        }

        double[] weights = chosen.Weights;
        double limit = chosen.NegLogLikelihood + Tuning.Alternatives.Indistinguishable * pool.Neighbours.Inflation(chosen);
        bool chosenBends = Bends(chosen);
        bool Differ(Candidate a, Candidate b) =>
            Kernels.Norm(Columns.Product(Columns.Difference(a.Prediction, b.Prediction), weights)) > Tuning.Alternatives.Respelt;

        List<Candidate> distinct = [chosen];
        IEnumerable<Candidate> close =
            pool.Candidates.Where(other => other.NegLogLikelihood < limit && IsComparable(other.Law, chosen.Law));
        foreach (Candidate other in close.TakeWhile(_ => distinct.Count <= Tuning.Alternatives.Shown))
        {
            if ((chosenBends || Bends(other)) && distinct.TrueForAll(known => Differ(known, other)))
            {
                distinct.Add(other);
            }
        }

        return distinct[1..];
    }

    public static Alternative Describe(Candidate chosen, Candidate rival)
    {
        static string Own(Candidate one, Candidate other) => LawText.PartialSum(one, term => !Has(other.Law, term)).Text;
        return new Alternative(Own(chosen, rival), Own(rival, chosen), LawText.PartialSum(rival, _ => true).Text);
    }

    // A law with more unknowns always fits as well, and one that only adds or drops a term is on the front.
    private static bool IsComparable(Law other, Law chosen)
    {
        bool isAsSimple = other.Unknowns <= chosen.Unknowns && other.Size <= chosen.Size + Tuning.Alternatives.ExtraLawSymbols;
        return isAsSimple && !Contains(other, chosen) && !Contains(chosen, other);
    }

    private static bool Bends(Candidate candidate) => candidate.Law.OwnCurves
        .Select(curve => candidate.Sample.TapeOf(curve).Value(curve.Values))
        .Any(values => values.Max() - values.Min() > Tuning.Alternatives.Flat * Kernels.Largest(values));

    private static bool Has(Law law, LawTerm term) => law.Terms.Any(own => own.Key == term.Key);

    private static bool Contains(Law whole, Law part) => part.Terms.All(term => Has(whole, term));
}
