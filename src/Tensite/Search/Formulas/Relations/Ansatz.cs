using Tensite.Evaluation;
using Tensite.Units;

namespace Tensite.Search.Formulas.Relations;

/// <summary>How far the polynomials reach in one round, and what the round may cost.</summary>
/// <param name="Monomials">Degrees are listed until there are so many.</param>
/// <param name="Columns">The most terms of one relation.</param>
/// <param name="Work">For all forms together, in rows times the square of the columns.</param>
internal sealed record Reach(int Monomials, int Columns, double Work);

/// <summary>
/// One form of relation between a target t and some variables, such as <c>P + Q*t^2 = 0</c> with polynomials P and Q. It is
/// linear in their coefficients. All its terms have one unit, which splits it into many small problems.
/// </summary>
internal sealed class Ansatz
{
    private readonly VariableSet _variables;
    private readonly int[] _powers;
    private readonly double[][] _targets;
    private readonly long _unit;
    private readonly double _tolerance;
    private readonly Dictionary<long, int> _columnsTried = [];

    /// <param name="variables">Of the polynomials.</param>
    /// <param name="powers">Of the target, in ascending order from 0.</param>
    /// <param name="target">At the variables' points.</param>
    /// <param name="unit">Of the target.</param>
    /// <param name="resolution">The relative rounding of the data.</param>
    public Ansatz(VariableSet variables, int[] powers, double[] target, Dimension unit, double resolution)
    {
        (_variables, _powers, _unit) = (variables, powers, VariableSet.Key(unit));
        _tolerance = Tuning.Relations.RoundingAllowed * resolution;
        double scale = Columns.Quantiles(target, 0.5)[0];
        _targets = Array.ConvertAll(powers, power => Array.ConvertAll(target, value => Math.Pow(value / scale, power)));
    }

    private int Points => _targets[0].Length;

    /// <summary>The relations that hold, each as one polynomial for each power of the target. None is tried twice.</summary>
    public IEnumerable<SparsePolynomial[]> Solutions(Reach reach, double work)
    {
        _variables.List(reach.Monomials);
        int most = Math.Min(reach.Columns, (int)((Points - Tuning.Relations.SpareRows) / Tuning.Relations.RowsPerColumn));
        foreach (long unit in Units())
        {
            Term[] terms = Terms(unit, most);
            if (terms.Length <= Math.Max(_powers.Length, _columnsTried.GetValueOrDefault(unit)) || ShareVariable(terms))
            {
                continue;
            }

            int rows = (int)(Tuning.Relations.RowsPerColumn * terms.Length) + Tuning.Relations.SpareRows;
            Dependence? found = Dependence.First(Evaluate(terms, rows).Columns, _tolerance);
            _columnsTried[unit] = found is null ? terms.Length : int.MaxValue;
            if (found?.Gap > Tuning.Relations.FirstGap && Sparse(terms, found) is { } relation)
            {
                yield return relation;
            }

            work -= rows * Math.Pow(Tuning.Relations.ColumnsOfOverhead + (found?.Coefficients.Length ?? terms.Length), 2);
            if (work <= 0)
            {
                yield break;
            }
        }
    }

    // Such terms are those of a lower degree, times that variable.
    private static bool ShareVariable(Term[] terms) => Enumerable.Range(0, Exponents.MostVariables)
        .Any(variable => Array.TrueForAll(terms, term => term.Monomial[variable] > 0));

    private List<(Exponents Exponents, int Degree)>? Monomials(long unit, int block) =>
        _variables.ByUnit.GetValueOrDefault(unit - _powers[block] * _unit);

    // The units in which each polynomial can have a term, those of the lowest degree first.
    private IEnumerable<long> Units() =>
        from unit in _variables.ByUnit.Keys
        where Enumerable.Range(0, _powers.Length).All(block => Monomials(unit, block) is not null)
        orderby Monomials(unit, 0)![0].Degree + Monomials(unit, _powers.Length - 1)![0].Degree
        select unit;

    private Term[] Terms(long unit, int most) => [.. Enumerable.Range(0, _powers.Length)
        .SelectMany(block =>
        {
            List<(Exponents Exponents, int Degree)> own = Monomials(unit, block)!;
            return own.Take(most).Select(one => (Term: new Term(block, one.Exponents), Excess: one.Degree - own[0].Degree));
        })
        .OrderBy(one => one.Excess).Take(most).Select(one => one.Term)];

    // Rows and then columns are scaled to length 1, so that all have a like rounding.
    private (double[][] Columns, double[] Norms) Evaluate(Term[] terms, int rows)
    {
        double[][] columns = Array.ConvertAll(terms, term => _targets[term.Block][..rows]);
        double[] sizes = new double[rows], norms = new double[terms.Length];
        for (int j = 0; j < terms.Length; j++)
        {
            _variables.Multiply(columns[j], terms[j].Monomial);
            Kernels.AddProduct(columns[j], columns[j], sizes);
        }

        Kernels.Sqrt(sizes, sizes);
        for (int j = 0; j < terms.Length; j++)
        {
            Kernels.Divide(columns[j], sizes, columns[j]);
            norms[j] = Math.Sqrt(Kernels.Dot(columns[j], columns[j]));
            Kernels.Scale(columns[j], 1 / norms[j], columns[j]);
        }

        return (columns, norms);
    }

    // Terms that do not belong have tiny coefficients. With the largest first, the relation closes before it reaches them.
    // One that only approximates closes gradually, and so has no gap.
    private SparsePolynomial[]? Sparse(Term[] terms, Dependence found)
    {
        double[] norms;
        do
        {
            terms = [.. terms.Zip(found.Coefficients).OrderByDescending(one => Math.Abs(one.Second)).Select(one => one.First)];
            (double[][] columns, norms) = Evaluate(terms, Points);
            if (Dependence.First(columns, _tolerance) is not { } shorter)
            {
                return null;
            }

            found = shorter;
        }
        while (found.Coefficients.Length < terms.Length);

        var byBlock = terms.Select((term, j) => (term.Block, Term: (term.Monomial, found.Coefficients[j] / norms[j])))
            .ToLookup(one => one.Block, one => one.Term);
        bool isRelation = found.Gap > Tuning.Relations.Gap && byBlock.Count == _powers.Length;
        return isRelation && terms.Length <= Tuning.Relations.MostTerms
            ? [.. Enumerable.Range(0, _powers.Length).Select(block => new SparsePolynomial(byBlock[block]))]
            : null;
    }

    // A monomial times one of the powers of the target.
    private readonly record struct Term(int Block, Exponents Monomial);
}
