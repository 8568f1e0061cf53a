using System.Globalization;

namespace Tensite.Derivatives;

internal enum DerivativeMethod
{
    Auto,
    FiniteDifference,
    LocalPolynomial,
    Neural,

    /// <summary>The search integrates against test functions. What needs values at points takes them as under Auto.</summary>
    Weak,
}

/// <summary>X, Y and Z are the first, second and third coordinate.</summary>
[Flags]
internal enum Directions
{
    None = 0,
    X = 1,
    Y = 2,
    Z = 4,
    Time = 8,
}

/// <summary>The [derivatives] table of a problem file, with the run's seed and threads.</summary>
internal sealed record DerivativeOptions
{
    /// <summary>The methods as a problem file spells them, in the order of <see cref="DerivativeMethod"/>.</summary>
    public static IReadOnlyList<string> MethodNames { get; } =
        ["auto", "finite-difference", "local-polynomial", "neural", "weak"];

    public DerivativeMethod Method { get; init; }

    public bool IsWeak => Method == DerivativeMethod.Weak;

    public Directions Periodic { get; init; }

    /// <summary>Of the polynomial that is fitted or, for finite differences, interpolated. Null: from the data.</summary>
    public int? Degree { get; init; }

    /// <summary>How many points a local fit spans along each direction. Null: from the data, point by point.</summary>
    public int? Smoothing { get; init; }

    /// <summary>The network's hidden layers.</summary>
    public int Layers { get; init; } = 8;

    public int Width { get; init; } = 60;

    /// <summary>Steps of Adam. L-BFGS follows, for a number of steps in proportion.</summary>
    public int Iterations { get; init; } = 20_000;

    /// <summary>Points in each step of Adam.</summary>
    public int Batch { get; init; } = 512;

    public long Seed { get; init; }

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>What a scheme in space must say if it cannot be periodic.</summary>
    public IReadOnlyList<string> OpenBoundaryNotices =>
        (Periodic & ~Directions.Time) == 0 ? [] : ["Only a rectilinear grid can be periodic, so the boundaries were left open."];

    /// <exception cref="InputException">A value is absurd. The message names its key.</exception>
    public void Validate()
    {
        Require("derivatives.degree", Degree, 1, 8);
        Require("derivatives.smoothing", Smoothing, 3, 100_000);
        Require("derivatives.layers", Layers, 1, 32);
        Require("derivatives.width", Width, 2, 512);
        Require("derivatives.iterations", Iterations, 1, 10_000_000);
        Require("derivatives.batch", Batch, 1, 1_000_000);
        Require("threads", Threads, 1, int.MaxValue);
        if (Smoothing is not null
            && Method is DerivativeMethod.FiniteDifference or DerivativeMethod.Neural or DerivativeMethod.Weak)
        {
            throw new InputException(
                $"derivatives.smoothing has no meaning for the method \"{MethodNames[(int)Method]}\". "
                + "Remove it, or set method = \"local-polynomial\".");
        }

        if (Degree is not null && Method is DerivativeMethod.Neural or DerivativeMethod.Weak)
        {
            throw new InputException(
                $"derivatives.degree has no meaning for the method \"{MethodNames[(int)Method]}\". Remove it.");
        }

        if (Smoothing <= Degree)
        {
            throw new InputException(string.Create(
                CultureInfo.InvariantCulture,
                $"derivatives.smoothing is {Smoothing}, but a polynomial of degree {Degree} needs {Degree + 1} points or more."));
        }
    }

    private static void Require(string key, int? value, int least, int most)
    {
        if (value < least || value > most)
        {
            string range = most == int.MaxValue ? $"at least {least}" : $"from {least} to {most}";
            throw new InputException(string.Create(CultureInfo.InvariantCulture, $"{key} is {value}, but must be {range}."));
        }
    }
}
