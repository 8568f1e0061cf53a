namespace Tensite.Benchmarks.Recovery;

/// <summary>A law drawn from a grammar. A new seed gives a law that nobody has tuned the search on.</summary>
/// <param name="Seed">Fixes the law, its data and its noise.</param>
/// <param name="Kind">The rule of the grammar that it began with.</param>
/// <param name="Law">The right-hand side.</param>
/// <param name="Inputs">Draws the inputs. At a stretch above 1, their ranges reach that much further on a log scale.</param>
/// <param name="IsInsideGrammar">False where it holds a function that the search does not try.</param>
internal sealed record RandomLaw(
    int Seed, string Kind, string Law, Func<Synthetic, double, Field[]> Inputs, bool IsInsideGrammar)
{
    public const int Points = 400;

    /// <summary>A law like those of a physics course, with 1 to 9 scalar inputs, each over a small positive range.</summary>
    public static RandomLaw Scalar(int seed, bool insideGrammar = true) => ScalarGrammar.Draw(seed, insideGrammar);

    /// <summary>A constitutive law of one to three vector or tensor terms, with functions of the invariants.</summary>
    public static RandomLaw Tensor(int seed, bool insideGrammar = true) => TensorGrammar.Draw(seed, insideGrammar);

    /// <summary>The law's data, with normal noise as a share of the target's size at each point.</summary>
    public Problem Problem(double noise = 0, int points = Points)
    {
        var draw = new Synthetic(Seed, points);
        Field[] inputs = Inputs(draw, 1);
        return new Problem(draw.WithRelativeNoise(Discovery.Define("y", Law, inputs), noise), inputs);
    }

    /// <inheritdoc cref="Extrapolation.Error"/>
    public double ErrorOutside(Equation? equation) => Extrapolation.Error(Law, Inputs, Problem().Inputs, equation);
}
