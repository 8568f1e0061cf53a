namespace Tensite.Search.Formulas;

/// <summary>Gives a formula its usual spelling, and fixes the constants that the data shows to be simple numbers.</summary>
internal static class Snapping
{
    // Only the commonest are fixed, or any number would pass for one.
    private static readonly double[] Common = [1, 2, 0.5];
    private static readonly double[] Turns = [.. Common, 3, 4, Math.PI, 2 * Math.PI];
    private static readonly double[] Rare = [.. Turns, 1.5, 0.25, 1 / 3.0, 2 / 3.0, Math.PI / 2, 4 * Math.PI];

    /// <param name="fit">Has no free exponents.</param>
    /// <param name="allowance">By how much the logarithm of the sum of squares may grow for each constant that is fixed.</param>
    public static FormulaFit Of(FormulaFit fit, double allowance)
    {
        fit = new FormulaFit(fit.Loss, Normalised(fit.Formula));
        while (Trials(fit).FirstOrDefault(trial => trial.LogError <= fit.LogError + allowance) is { } snapped)
        {
            fit = snapped;
        }

        return fit;
    }

    /// <summary>How many constants in the brackets are no simple numbers. A series that imitates a function has many.</summary>
    public static int OddConstants(Product formula) => Normalised(formula).All().Skip(1)
        .Count(term => !Array.Exists(Rare, simple => Math.Abs(Math.Abs(term.Coefficient) / simple - 1) < 1e-6));

    /// <summary>
    /// A bracket with the simple numbers that its constants are near, up to a factor. Null if some constant is near none.
    /// </summary>
    public static Bracket? Simple(Bracket factor)
    {
        static double Nearest(double value, double[] simple) =>
            Math.CopySign(simple.MinBy(one => Math.Abs(Math.Log(Math.Abs(value) / one))), value);

        bool areNear = true;
        double Rounded(double value, double simple)
        {
            areNear &= Math.Abs(value / simple - 1) < Tuning.Formulas.RoughDistance;
            return simple;
        }

        Bracket Round(Bracket own) => new(
            own.Function,
            Array.ConvertAll(own.Sum, term => new Product(
                Rounded(term.Coefficient, Nearest(term.Coefficient, own.IsPeriodic ? Turns : Common)),
                term.Monomial,
                Array.ConvertAll(term.Factors, Round))),
            Rounded(own.Power, Math.Round(2 * own.Power) / 2));

        Bracket rounded = Round(Normalised(new Product(1, factor.Sum[0].Monomial.One, [factor])).Factors[0]);
        return areNear ? rounded : null;
    }

    /// <summary>How many constants have been fixed, beside the 1 that each plain sum has anyway.</summary>
    public static int FixedConstants(Product formula) => formula.All().Sum(
        product => (product.IsFixed ? 1 : 0) - product.Factors.Count(factor => factor.Function is null));

    /// <summary>The same product, with a plain sum divided by the monomial of one of its terms.</summary>
    public static Bracket Pivoted(Bracket factor, Product pivot) => factor with
    {
        Sum = Array.ConvertAll(factor.Sum, term => term with { Monomial = term.Monomial.Times(pivot.Monomial, -1) }),
    };

    private static IEnumerable<FormulaFit> Trials(FormulaFit fit)
    {
        var near =
            from factor in fit.Formula.All().SelectMany(product => product.Factors)
            from term in factor.Sum
            where !term.IsFixed && term.Monomial.Dimension.IsNone
            from simple in factor.IsPeriodic ? Turns : Common
            let distance = Math.Abs(Math.Abs(term.Coefficient) / simple - 1)
            where distance < Tuning.Formulas.SnappingDistance
            orderby distance
            select fit.Formula.Replace(term, term with { Coefficient = Math.CopySign(simple, term.Coefficient), IsFixed = true });
        return near.Select(formula => new FormulaFit(fit.Loss, formula).Improve(Tuning.Formulas.PolishingSteps));
    }

    private static Product Normalised(Product formula) =>
        formula.Map(product => product.Factors.Aggregate(product with { Factors = [] }, Normalised));

    private static Product Normalised(Product product, Bracket factor) =>
        factor.Function is { } function ? WithPositiveArgument(product, factor, function) : WithUnitTerm(product, factor);

    private static Product WithPositiveArgument(Product product, Bracket factor, ScalarFunction function)
    {
        double[] mirrored = function.Of([0.5, -0.5]);
        double parity = mirrored[1] / mirrored[0], sign = Math.Pow(Math.Round(parity), factor.Power);
        bool turns = Array.TrueForAll(factor.Sum, term => term.Coefficient < 0) && Math.Abs(Math.Abs(parity) - 1) < 1e-12;
        Product[] positiveFirst = [.. factor.Sum.OrderBy(term => term.Coefficient < 0)];
        return turns && double.IsFinite(sign)
            ? product.Scaled(sign).Times(factor with { Sum = Array.ConvertAll(factor.Sum, term => term.Scaled(-1)) })
            : product.Times(factor with { Sum = positiveFirst });
    }

    // One term of a plain sum becomes 1: the one that makes the whole shortest.
    private static Product WithUnitTerm(Product product, Bracket factor)
    {
        IEnumerable<(Product Outer, Bracket Factor, int Pivot)> spellings = factor.Sum.Select((pivot, k) =>
            factor.IsFree || factor.Sum.Length == 1
                ? (product, factor, k)
                : (product with { Monomial = product.Monomial.Times(pivot.Monomial, factor.Power) }, Pivoted(factor, pivot), k));
        (product, factor, int first) = spellings
            .Where(one => one.Outer.Monomial.IsAllowed && Array.TrueForAll(one.Factor.Sum, term => term.Monomial.IsAllowed))
            .Where(one => factor.Power % 1 == 0 || factor.Sum[one.Pivot].Monomial.Factors.All(power => power.Atom.TakesRoots))
            .OrderBy(one => one.Outer.Monomial.Cost + one.Factor.Sum.Sum(term => term.Monomial.Cost))
            .ThenBy(one => one.Factor.Sum[one.Pivot].Monomial.Cost + one.Factor.Sum[one.Pivot].Factors.Length)
            .ThenBy(one => one.Factor.Sum[one.Pivot].Coefficient < 0)
            .FirstOrDefault((product, factor, 0));
        double scale = Math.Abs(factor.Sum[first].Coefficient);
        Product[] sum = [.. factor.Sum
            .Select((term, k) => term with { Coefficient = term.Coefficient / scale, IsFixed = k == first })
            .OrderBy(term => term.Coefficient < 0).ThenBy(term => term.Monomial.Cost)];
        return product.Scaled(Math.Pow(scale, factor.Power)).Times(factor with { Sum = sum });
    }
}
