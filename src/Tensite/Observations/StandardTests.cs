namespace Tensite.Observations;

/// <summary>The deformation and the measured stress of each standard test, in the expression language.</summary>
internal static class StandardTests
{
    /// <summary>As a problem file spells them, in the order of their values.</summary>
    public static IReadOnlyList<string> Names { get; } = ["uniaxial", "equibiaxial", "pure-shear", "simple-shear"];

    /// <param name="test">The kind of test.</param>
    /// <param name="amount">The stretch or the shear, as a name or in brackets.</param>
    public static string Deformation(StandardTest test, string amount) => test switch
    {
        StandardTest.Uniaxial => $"[[{amount}, 0, 0], [0, {amount}^-0.5, 0], [0, 0, {amount}^-0.5]]",
        StandardTest.Equibiaxial => $"[[{amount}, 0, 0], [0, {amount}, 0], [0, 0, {amount}^-2]]",
        StandardTest.PureShear => $"[[{amount}, 0, 0], [0, 1, 0], [0, 0, {amount}^-1]]",
        _ => $"[[1, {amount}, 0], [0, 1, 0], [0, 0, 1]]",
    };

    /// <summary>What the load cell reads of the nominal stress tensor. The free z faces fix the pressure.</summary>
    public static string Stress(StandardTest test, string nominal, bool isTrue) =>
        test == StandardTest.SimpleShear ? $"{nominal}_xy"
        : isTrue ? $"{nominal}_xx*F_xx - {nominal}_zz*F_zz"
        : $"{nominal}_xx - {nominal}_zz*F_zz/F_xx";

    /// <summary>The same of Cauchy's stress tensor.</summary>
    public static string StressOfCauchy(StandardTest test, string cauchy, bool isTrue) =>
        test == StandardTest.SimpleShear ? $"{cauchy}_xy"
        : isTrue ? $"{cauchy}_xx - {cauchy}_zz"
        : $"({cauchy}_xx - {cauchy}_zz)/F_xx";
}
