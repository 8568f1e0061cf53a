using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Expressions.Canonical;
using Tensite.Fitting;

namespace Tensite.Solving;

/// <summary>A term of one of the unknown laws.</summary>
/// <param name="Owner">Which law, from 0.</param>
/// <param name="Term">With the present values of its inner constants.</param>
/// <param name="Key">The same for all multiples and spellings of the term.</param>
internal sealed record OwnedTerm(int Owner, LawTerm Term, string Key)
{
    public int Symbols { get; } = new Law([Term]).Symbols;

    public static OwnedTerm Of(int owner, LawTerm term)
    {
        IReadOnlyList<Summand> summands = Polynomial.Of(term.Base).Terms;
        IEnumerable<string> parts = summands.Select(summand =>
            $"{ExpressionPrinter.Format(summand.Coefficient / summands[0].Coefficient, 9)} {summand.Monomial.Expression}");
        IEnumerable<string> curves = term.Curves.Select(curve => curve.Form.Text);
        return new OwnedTerm(owner, term, $"{owner}|{string.Join(" + ", parts)}|{string.Join('|', curves)}");
    }
}

/// <summary>All the unknown laws with their numbers, as one list of terms. It is what one trial runs.</summary>
internal sealed class JointLaw
{
    public JointLaw(IEnumerable<(OwnedTerm Term, double Coefficient)> parts)
    {
        (OwnedTerm Term, double Coefficient)[] all = [.. parts];
        Terms = Array.ConvertAll(all, part => part.Term);
        Coefficients = Array.ConvertAll(all, part => part.Coefficient);
        Law = new Law(Terms.Select(term => term.Term));
        Key = string.Join('\n', Terms.Select(term => term.Key).Order(StringComparer.Ordinal));
    }

    public OwnedTerm[] Terms { get; }

    public double[] Coefficients { get; }

    public Law Law { get; }

    /// <summary>The same for all numbers.</summary>
    public string Key { get; }

    /// <summary>The coefficients, then the inner constants.</summary>
    public double[] Values => Law.UnknownValues(Coefficients);

    /// <summary>In the order of their values.</summary>
    public string[] ConstantNames => [.. Law.Curves.SelectMany(curve => curve.Names).Distinct()];

    public int IndexOf(OwnedTerm term) => Array.FindIndex(Terms, own => own.Key == term.Key);

    public double CoefficientOf(OwnedTerm term) => IndexOf(term) is >= 0 and int index ? Coefficients[index] : 0;

    public JointLaw WithValues(double[] values)
    {
        (Law law, double[] coefficients) = Law.WithUnknowns(values);
        return new JointLaw(Terms.Select((term, k) => (term with { Term = law.Terms[k] }, coefficients[k])));
    }

    /// <summary>These terms and no others. Those that it has keep their numbers, and the others start at 0.</summary>
    public JointLaw WithTerms(IEnumerable<OwnedTerm> terms) =>
        new(terms.Select(term => IndexOf(term) is >= 0 and int k ? (Terms[k], Coefficients[k]) : (term, 0)));

    public JointLaw Plus(OwnedTerm term, double amount) => IndexOf(term) is >= 0 and int index
        ? new(Terms.Select((own, k) => (own, Coefficients[k] + (k == index ? amount : 0))))
        : new(Terms.Zip(Coefficients).Append((term, amount)));

    /// <summary>The law a share of the way to another. It has the terms of both.</summary>
    public JointLaw Towards(JointLaw other, double share)
    {
        JointLaw from = WithTerms(other.Terms.Concat(Terms).DistinctBy(term => term.Key));
        double[] start = from.Values, end = other.WithTerms(from.Terms).Values;
        return from.WithValues([.. start.Zip(end, (a, b) => a + share * (b - a))]);
    }

    /// <summary>The terms of one law.</summary>
    public JointLaw Of(int owner) => new(Terms.Zip(Coefficients).Where(part => part.First.Owner == owner));
}

/// <summary>A law that the solver has run.</summary>
/// <param name="Law">The law.</param>
/// <param name="Residuals">What the solver printed.</param>
internal sealed record Solution(JointLaw Law, double[] Residuals)
{
    public double Norm { get; } = Kernels.Norm(Residuals);

    public double SumOfSquares => Norm * Norm;
}
