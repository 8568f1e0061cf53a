using Tensite.Evaluation;
using Tensite.Units;

namespace Tensite.Benchmarks.Recovery;

/// <summary>
/// Draws scalar laws with units: a monomial times sines, powers of sums and exponentials, a sum of two such products, or an
/// inverse function of one. It shares no code with the search, so a gap in the search shows as a miss.
/// </summary>
internal sealed class ScalarGrammar(Synthetic random)
{
    private const int MostInputs = 9;
    private const int RangesTried = 40;

    // A law whose largest value is further than this above its median has a pole among the data.
    private const double MostPeaked = 2000;

    private static readonly (double Low, double High)[] Ranges =
        [(1, 5), (1, 5), (1, 3), (1, 3), (1, 2), (3, 10), (2, 4), (0.2, 1)];

    private static readonly string[] Numbers = ["", "", "", "", "2*", "0.5*", "3*", "0.0795775*"];
    private static readonly string[] PowersOfSums = ["-1", "-1", "-1", "0.5", "0.5", "-0.5", "-0.5", "2", "-2", "-1.5"];

    private readonly ScalarInputs _inputs = new(random);

    public static RandomLaw Draw(int seed, bool insideGrammar)
    {
        var random = new Synthetic(seed, 1);
        int rule = random.Next(10);
        while (true)
        {
            var grammar = new ScalarGrammar(random);
            (string kind, string law) = insideGrammar ? grammar.Law(rule) : ("outside", grammar.Outside());
            IReadOnlyList<Piece> inputs = grammar._inputs.All;
            for (int attempt = 0; attempt < RangesTried && inputs.Count <= MostInputs; attempt++)
            {
                var ranges = inputs.Select(input => (Input: input, Range: random.Pick(Ranges))).ToList();
                Field[] Inputs(Synthetic draw, double stretch) =>
                    [.. ranges.Select(pair => draw.Range(
                        stretch, pair.Input.Text, pair.Input.Dimension.ToString(), pair.Range.Low, pair.Range.High))];
                if (IsTame(law, Inputs(new Synthetic(seed, RandomLaw.Points), 1))
                    && IsTame(law, Inputs(new Synthetic(1, 5 * RandomLaw.Points), 1)))
                {
                    return new RandomLaw(seed, kind, law, Inputs, insideGrammar);
                }
            }
        }
    }

    private static bool IsTame(string law, Field[] inputs)
    {
        double[] values = Extrapolation.Values(law, inputs)[0];
        double[] sizes = Columns.Quantiles(values, 0.05, 0.5, 0.95, 1);
        bool varies = sizes[2] > 1.2 * sizes[0];
        return Array.TrueForAll(values, double.IsFinite) && varies && sizes[3] < MostPeaked * sizes[1];
    }

    private (string Kind, string Text) Law(int rule) => rule switch
    {
        0 or 1 => ("wave", Product(Wave())),
        2 or 3 => ("sum", Product(PowerOfSum())),
        4 => ("exponential", Product(Exponential())),
        5 or 6 => ("two factors", Product($"{Factor()}*{Factor()}")),
        7 or 8 => ("two terms", TwoTerms()),
        _ => ("inverse", Inverse()),
    };

    private string Product(string factors) => $"{random.Pick(Numbers)}{_inputs.Monomial(1 + random.Next(4)).Text}*{factors}";

    private string TwoTerms()
    {
        Piece first = _inputs.Monomial(1 + random.Next(2));
        string second = _inputs.Monomial(1 + random.Next(3), first.Dimension).Text;
        return random.Next(3) switch
        {
            0 => $"{first.Text} {Sign()} {second}*{PureFactor()}",
            1 => $"{first.Text}*{PureFactor()} {Sign()} {second}*{PureFactor()}",
            _ => $"({first.Text} {Sign()} {second})*{Factor()}",
        };
    }

    private string Inverse()
    {
        string argument = random.Next(4) switch
        {
            0 => _inputs.Group(),
            1 => $"{_inputs.Group()}*{Wave()}",
            2 => OverLike(_inputs.Difference()),
            _ => $"{_inputs.Group()}*{NearOne()}",
        };
        return $"{random.Pick(["asin", "acos", "atan", "atan", "log", "tanh"])}({argument})";
    }

    private string Factor() => random.Next(3) == 0 ? PowerOfSum() : PureFactor();

    private string PureFactor() => random.Next(5) switch
    {
        0 or 1 => Wave(),
        2 or 3 => NearOne(),
        _ => Exponential(),
    };

    private string Wave() => $"{random.Pick(["sin", "cos"])}({Angle()}){random.Pick(["", "", "", "", "^2", "^2", "^-1", "^-2"])}";

    private string Angle() => random.Next(12) switch
    {
        < 4 => _inputs.Angle().Text,
        4 => $"{_inputs.Angle().Text}/2",
        5 => $"{random.Pick(["2", "3"])}*{_inputs.Angle().Text}",
        6 => $"{_inputs.Angle().Text} {Sign()} {_inputs.FreshAngle().Text}",
        7 or 8 => _inputs.Group(),
        9 => $"{random.Pick(["2", "0.5", "6.2831853"])}*{_inputs.Group()}",
        10 => $"{_inputs.Group()} {Sign()} {_inputs.Angle().Text}",
        _ => OverLike(_inputs.Difference()),
    };

    // A power of 1 plus or minus something without a unit.
    private string NearOne()
    {
        string small = random.Next(6) switch
        {
            0 or 1 => $"({_inputs.Ratio()})^2",
            2 or 3 => _inputs.Group(),
            4 => $"{_inputs.Group()}*{Wave()}",
            _ => $"({_inputs.Ratio()}*sin({_inputs.Angle().Text}))^2",
        };
        return $"(1 {Sign()} {random.Pick(["", "", "", "2*", "0.5*"])}{small})^{random.Pick(PowersOfSums)}";
    }

    private string PowerOfSum()
    {
        Piece a = _inputs.Any();
        Dimension unit = a.Dimension;
        string b = _inputs.Fresh(unit).Text;
        string sum = random.Next(8) switch
        {
            0 => $"{a.Text} {Sign()} {b}",
            1 => $"{a.Text}^2 {Sign()} {b}^2",
            2 => $"{a.Text} {Sign()} {b} + {_inputs.Monomial(2, unit).Text}",
            3 => $"({a.Text} - {b})^2 + {_inputs.Difference(unit).Text}^2",
            4 => $"({a.Text} - {b})^2 + {_inputs.Monomial(1 + random.Next(2), unit).Text}*{b}",
            5 => $"({a.Text}^2 - {b}^2)^2 + ({_inputs.Fresh(unit).Text}*{b})^2",
            6 => $"{a.Text}^2 + {b}^2 {Sign()} 2*{a.Text}*{b}*cos({Angle()})",
            _ => $"{a.Text} {Sign()} {b}*{Wave()}",
        };
        return $"({sum})^{random.Pick(PowersOfSums)}";
    }

    private string Exponential() => random.Next(9) switch
    {
        0 => $"exp(-{_inputs.Group()})",
        1 => $"exp(-({_inputs.Ratio()})^2/2)",
        2 => $"exp(-({OverLike(_inputs.Difference())})^2/2)",
        3 => $"exp({OverLike(_inputs.Difference())})",
        4 => $"(exp({_inputs.Group()}) {Sign()} 1)^{random.Pick(["1", "-1", "-1"])}",
        5 => $"(exp({OverLike(_inputs.Difference())}) + 1)^-1",
        6 => $"log({_inputs.Group()})",
        7 => $"log(1 + {_inputs.Group()})",
        _ => $"tanh({_inputs.Group()})",
    };

    private string Outside()
    {
        string g = _inputs.Group();
        return Product(random.Next(6) switch
        {
            0 => $"({g})^({_inputs.Ratio()})",
            1 => $"sin(3*log(1 + {g}))",
            2 => $"(1 + abs(sin(2*{g})))",
            3 => $"(2 + cos(3*sin({g})))",
            4 => $"log(1 + exp(3*sin({g})))",
            _ => $"tanh({g} + 0.7*sin(2*{_inputs.Ratio()})^3)",
        });
    }

    private string OverLike(Piece piece) => $"{piece.Text}/({_inputs.Monomial(1 + random.Next(2), piece.Dimension).Text})";

    private char Sign() => random.Next(2) == 0 ? '+' : '-';
}
