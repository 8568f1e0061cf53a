using Tensite.Expressions;
using Tensite.Fitting;

namespace Tensite.Terms.Energies;

/// <summary>A term of an energy, without its coefficient. It vanishes in the reference state, and so does its stress.</summary>
/// <param name="Expression">In the invariants. Its inner constants are parameters.</param>
/// <param name="Cost">In symbols: low for what published models use, whatever its length.</param>
internal sealed record EnergyForm(Expression Expression, int Cost)
{
    /// <summary>What named models know it by, such as <c>C10</c> or <c>Ogden</c>.</summary>
    public string? Role { get; init; }

    /// <summary>Whether a negative coefficient is as natural as a positive one.</summary>
    public bool IsSigned { get; init; }

    /// <summary>Whether a law may have it several times, with other constants.</summary>
    public bool Repeats { get; init; }

    /// <summary>Values of the inner constants to start from, in the order of the text. None if it has no constants.</summary>
    public IReadOnlyList<double[]> Starts { get; init; } = [];

    public Func<double[], bool> Admits { get; init; } = _ => true;

    public Curve? Curve { get; } = Expression.Nodes().Any(node => node is Parameter) ? new Curve(Expression) { Cost = 0 } : null;

    public string Key => (Curve?.Form ?? Expression).Text;

    public LawTerm Term(Expression multiplier, double[] constants) =>
        new(multiplier, Curve is null ? Expression : 1, Curve is null ? [] : [Curve.With(constants)])
        {
            StatedCost = Cost + Complexity.Of(multiplier),
        };

    public Expression With(double[] constants) => Curve?.Substitute(i => constants[i]) ?? Expression;
}

/// <summary>Reads forms from their text, in which <c>p</c> and <c>q</c> are the inner constants.</summary>
/// <param name="kinematics">Has the invariants.</param>
/// <param name="data">Their values, which set the scale of the constants.</param>
internal sealed class FormReader(Kinematics kinematics, Observations.InputValues data)
{
    private Scope _scope = new Scope(kinematics.Size, kinematics.All.Select(one => new Symbol(one.Name, TensorType.Scalar())))
        .With("p", Curve.Constant(1)).With("q", Curve.Constant(1));

    public Kinematics Kinematics => kinematics;

    public FormReader Knowing(string name, Expression meaning) => new(kinematics, data) { _scope = _scope.With(name, meaning) };

    public EnergyForm Plain(string text, int cost, string? role = null) => new(_scope.Parse(text), cost) { Role = role };

    public double Largest(string text) => Values(text).Max();

    public double[] Values(string text) => data.Of(_scope.Parse(text))[0];

    /// <summary>A form in which <c>p</c> times something stands in an exponent.</summary>
    public EnergyForm Exponential(string text, string exponent, int cost, string? role = null)
    {
        double largest = Largest(exponent);
        return Plain(text, cost, role) with
        {
            Starts = largest > 0 ? [.. Tuning.Energies.Growths.Select(growth => new[] { growth / largest })] : [],
            Admits = constants => constants[0] > 0 && constants[0] * largest < Tuning.Energies.MostGrowth,
        };
    }

    /// <summary>A form that has a pole where something reaches <c>p</c>.</summary>
    public EnergyForm WithPole(string text, string variable, int cost, string? role = null)
    {
        double largest = Largest(variable);
        return Plain(text, cost, role) with
        {
            Starts = [.. Tuning.Energies.Poles.Select(pole => new[] { pole * largest })],
            Admits = constants => constants[0] > Tuning.Energies.PoleMargin * largest,
        };
    }

    /// <summary>A form in which some positive values are raised to the power <c>p</c>.</summary>
    public EnergyForm Power(string text, string[] bases, int cost, string? role = null)
    {
        double[] logs = [.. bases.SelectMany(Values).Select(value => Math.Log(value))];
        (double low, double high) = (logs.Min(), logs.Max());
        bool Admits(double[] constants) => Math.Max(constants[0] * low, constants[0] * high) < 2 * Tuning.Energies.MostGrowth;
        return Plain(text, cost, role) with
        {
            Starts = [.. Tuning.Energies.Exponents.SelectMany(size => new[] { new[] { size }, [-size] }).Where(Admits)],
            Admits = Admits,
            Repeats = true,
        };
    }
}
