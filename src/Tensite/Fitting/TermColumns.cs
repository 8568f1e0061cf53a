using Tensite.Evaluation;
using Tensite.Observations;

namespace Tensite.Fitting;

/// <summary>The weighted columns of a law's terms at given inner constants, and how they change with those constants.</summary>
internal abstract class TermColumns
{
    /// <summary>Each term's column, without its coefficient.</summary>
    public abstract double[][] Terms { get; }

    public static TermColumns Of(WeightedSample weighted, Law law) => weighted.Sample.IsPointwise
        ? new Factored(weighted, law, law.Constants, Array.ConvertAll(law.Terms, weighted.Base))
        : new Whole(weighted, law);

    /// <summary>The unweighted column of one term.</summary>
    public static double[] Unweighted(Sample sample, LawTerm term) => sample.IsPointwise
        ? Columns.Product(sample.KeptColumn(term.Structure), Factor(sample, term))
        : sample.Column(term.WithValues());

    /// <summary>The sum of such columns, each times its coefficient.</summary>
    public static double[] UnweightedSum(Sample sample, LawTerm[] terms, double[] coefficients)
    {
        var sum = new double[sample.Length];
        if (!sample.IsPointwise)
        {
            for (int k = 0; k < terms.Length; k++)
            {
                Kernels.AddScaled(Unweighted(sample, terms[k]), coefficients[k], sum);
            }

            return sum;
        }

        foreach (var alike in terms.Index().GroupBy(term => term.Item.Structure.Text))
        {
            double[][] factors = [.. alike.Select(term => Columns.Scaled(Factor(sample, term.Item), coefficients[term.Index]))];
            double[] column = sample.KeptColumn(alike.First().Item.Structure);
            for (int k = 1; k < factors.Length; k++)
            {
                // A curve with a direction makes a factor as long as the column.
                bool isAlike = factors[k].Length == factors[0].Length;
                if (isAlike)
                {
                    Kernels.AddScaled(factors[k], 1, factors[0]);
                }
                else
                {
                    Columns.AddProduct(column, factors[k], sum);
                }
            }

            Columns.AddProduct(column, factors[0], sum);
        }

        return sum;
    }

    public abstract TermColumns At(double[] constants);

    /// <summary>The derivative of the prediction in each inner constant.</summary>
    public abstract double[][] Sensitivities(double[] coefficients);

    private static double[] Factor(Sample sample, LawTerm term)
    {
        double[] factor = sample.Values(term.Scalar)[0];
        foreach (Curve curve in term.Curves)
        {
            factor = Columns.Product(factor, sample.TapeOf(curve).Value(curve.Values));
        }

        return factor;
    }

    // Under a pointwise observation the curves multiply fixed columns, and have exact derivatives.
    private sealed class Factored : TermColumns
    {
        private readonly WeightedSample _weighted;
        private readonly Law _form;
        private readonly double[] _constants;
        private readonly double[][] _bases, _curves;

        public Factored(WeightedSample weighted, Law form, double[] constants, double[][] bases)
        {
            (_weighted, _form, _constants, _bases) = (weighted, form, constants, bases);
            _curves = new double[form.Curves.Length][];
            for (int i = 0; i < _curves.Length; i++)
            {
                _curves[i] = weighted.Sample.TapeOf(form.Curves[i]).Value(ConstantsOf(i));
            }

            Terms = new double[bases.Length][];
            for (int k = 0; k < bases.Length; k++)
            {
                Terms[k] = ColumnWithout(k, null);
            }
        }

        public override double[][] Terms { get; }

        public override TermColumns At(double[] constants) => new Factored(_weighted, _form, constants, _bases);

        public override double[][] Sensitivities(double[] coefficients)
        {
            double[][] columns = Array.ConvertAll(_constants, _ => new double[_weighted.Target.Length]);
            for (int i = 0; i < _curves.Length; i++)
            {
                var others = new double[_weighted.Target.Length];
                for (int k = 0; k < Terms.Length; k++)
                {
                    if (Array.IndexOf(_form.Terms[k].Curves, _form.Curves[i]) >= 0)
                    {
                        Kernels.AddScaled(ColumnWithout(k, _form.Curves[i]), coefficients[k], others);
                    }
                }

                double[][] derivatives = _weighted.Sample.TapeOf(_form.Curves[i]).Derivatives(ConstantsOf(i));
                for (int j = 0; j < derivatives.Length; j++)
                {
                    Columns.AddProduct(others, derivatives[j], columns[_form.Slots[i][j]]);
                }
            }

            return columns;
        }

        private double[] ConstantsOf(int curve) => Array.ConvertAll(_form.Slots[curve], slot => _constants[slot]);

        private double[] ColumnWithout(int term, Curve? skipped)
        {
            double[] column = _bases[term];
            foreach (Curve curve in _form.Terms[term].Curves)
            {
                column = curve == skipped ? column : Columns.Product(column, _curves[Array.IndexOf(_form.Curves, curve)]);
            }

            return column;
        }
    }

    // Any other observation has to see each term whole, so derivatives are taken by central differences.
    private sealed class Whole(WeightedSample weighted, Law law) : TermColumns
    {
        // The cube root of the rounding of a double balances that rounding against the error of the difference.
        private const double RelativeStep = 6e-6;

        public override double[][] Terms { get; } =
            Array.ConvertAll(law.Terms, term =>
                term.Curves.Length == 0 ? weighted.Base(term) : weighted.Weigh(term.WithValues()));

        public override TermColumns At(double[] constants) => new Whole(weighted, law.WithConstants(constants));

        public override double[][] Sensitivities(double[] coefficients) => [.. law.Constants.Select((value, slot) =>
        {
            double step = RelativeStep * (value == 0 ? 1 : Math.Abs(value));
            var slope = new double[weighted.Target.Length];
            Curve[] holders = [.. law.Curves.Where((_, i) => law.Slots[i].Contains(slot))];
            foreach (double shift in new[] { step, -step })
            {
                double[] moved = [.. law.Constants];
                moved[slot] += shift;
                foreach ((int k, LawTerm term) in law.WithConstants(moved).Terms.Index())
                {
                    if (law.Terms[k].Curves.Intersect(holders).Any())
                    {
                        Kernels.AddScaled(weighted.Weigh(term.WithValues()), coefficients[k] / (2 * shift), slope);
                    }
                }
            }

            return slope;
        })];
    }
}
