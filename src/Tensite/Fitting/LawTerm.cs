using Tensite.Expressions;
using Tensite.Expressions.Canonical;
using Tensite.Numerics;

namespace Tensite.Fitting;

/// <summary>A coefficient times a scalar monomial, some curves and a tensor structure.</summary>
/// <param name="Scalar">Has no fitted constants.</param>
/// <param name="Structure">Has the target's rank, or is 1 where a curve has.</param>
/// <param name="Curves">Factors with fitted constants.</param>
internal sealed record LawTerm(Expression Scalar, Expression Structure, Curve[] Curves)
{
    /// <summary>The user asked for this term, so no stage may drop or change it.</summary>
    public bool IsGiven { get; init; }

    /// <summary>The coefficient, where the user gave it too.</summary>
    public double? Coefficient { get; init; }

    /// <summary>Where a template writes the coefficient as a number times a named constant, these two.</summary>
    public (double Factor, string Name)? Named { get; init; }

    /// <summary>Of a term that comes whole from a list of known forms: what it costs, however long it is to write.</summary>
    public int? StatedCost { get; init; }

    /// <summary>The monomial and the structure alone.</summary>
    public Expression Base => Structure.ScaledBy(Scalar);

    /// <summary>The symbols of the monomial and the structure.</summary>
    public int Cost => StatedCost ?? Complexity.Of(Scalar) + Complexity.Of(Structure);

    public string Key => Curves.Length == 0
        ? $"{Structure}|{Scalar}"
        : $"{Structure}|{Scalar}|{string.Join('|', Curves.Select(curve => curve.Form.Text).Order(StringComparer.Ordinal))}";

    /// <summary>The same for terms with the same key, and in every process.</summary>
    public long Fingerprint
    {
        get
        {
            long ofCurves = 0;
            Array.ForEach(Curves, curve => ofCurves += Hash.Of(curve.Form.Text));
            return Hash.Of(Scalar.Text, Hash.Of(Structure.Text, ofCurves));
        }
    }

    /// <summary>The whole term, with the present values of its inner constants.</summary>
    public Expression WithValues() =>
        Curves.Aggregate(Base, (product, curve) => curve.Substitute(i => curve.Values[i]) * product);

    public LawTerm With(Curve curve) => this with { Curves = [.. Curves, curve] };

    public LawTerm Without(Curve curve) => this with { Curves = Array.FindAll(Curves, other => other != curve) };
}
