using System.Globalization;

namespace Tensite.Benchmarks.Recovery;

internal sealed class PolynomialRecovery : IBenchmark
{
    public string Name => "recovery";

    public string Summary => "[LAWS] [NOISE...]: how often a planted law of 3 to 6 terms comes back with exactly its terms";

    public void Run(string[] arguments)
    {
        int laws = arguments.Length > 0 ? int.Parse(arguments[0], CultureInfo.InvariantCulture) : 100;
        foreach (double noise in arguments.Length > 1
            ? arguments[1..].Select(text => double.Parse(text, CultureInfo.InvariantCulture))
            : [0, 0.05, 0.2])
        {
            CountFound(laws, noise);
        }
    }

    /// <summary>Searches the first so many planted laws, and prints the misses and a summary.</summary>
    public static int CountFound(int laws, double noise)
    {
        List<Timed> runs = [];
        int found = 0;
        for (int seed = 0; seed < laws; seed++)
        {
            var planted = new PlantedLaw(seed, noise);
            runs.Add(Timed.Discover(planted.Problem));
            Equation? equation = runs[^1].Result.Equation;
            if (planted.IsFoundBy(equation))
            {
                found++;
                continue;
            }

            Console.WriteLine($"  miss {seed}: planted {string.Join(", ", planted.Monomials(planted.Law.Text).Keys)}");
            Console.WriteLine($"    found {string.Join(", ", equation?.Terms.Select(term => term.Expression) ?? [])}");
        }

        Console.WriteLine($"noise {noise:P0}: {found} of {laws} exact; {Timed.Summary(runs)}");
        return found;
    }
}
