namespace Tensite.IO.Results;

/// <summary>How the result file spells each enumeration, in the order of its values.</summary>
internal static class ResultNames
{
    public static IReadOnlyList<string> Verdicts { get; } = ["no_equation", "partial", "good", "exact"];

    public static IReadOnlyList<string> Stops { get; } =
        ["converged", "exact", "generation_limit", "time_limit", "cancelled", "run_limit", "memory_limit"];

    public static IReadOnlyList<string> Strategies { get; } = ["auto", "paper"];

    public static IReadOnlyList<string> Symmetries { get; } = ["general", "symmetric", "skew"];

    public static IReadOnlyList<string> MaterialSymmetries { get; } = ["isotropic", "cubic", "transverse", "orthotropic"];

    public static IReadOnlyList<string> Tests => Observations.StandardTests.Names;

    public static IReadOnlyList<string> Roles { get; } = ["train", "test"];

    public static IReadOnlyList<string> DerivativeKinds { get; } = ["gradient", "laplacian", "time"];

    /// <summary>In the order of the flags' bits.</summary>
    public static IReadOnlyList<string> Directions { get; } = ["x", "y", "z", "time"];
}
