using System.Runtime.CompilerServices;

namespace Tensite.Search.Evolution.Genetics;

/// <summary>
/// The function library and the terminal library of hosts or of plasmids. A symbol listed twice is drawn twice as often.
/// </summary>
/// <param name="functions">May be empty.</param>
/// <param name="terminals">At least one.</param>
/// <param name="functionShares">
/// How often a head's first, second and later places get a function. By default half of the time.
/// </param>
internal sealed class Alphabet(Primitive[] functions, Primitive[] terminals, params double[] functionShares)
{
    private readonly double[] _shares = functions.Length == 0 ? [0] : functionShares.Length == 0 ? [0.5] : functionShares;
    private readonly Primitive[] _all = [.. functions, .. terminals];

    public Primitive[] Functions => functions;

    public Primitive[] Terminals => terminals;

    /// <summary>A first value for a function's constant, from the range in which the function bends over the data.</summary>
    public static double DrawConstant(Primitive function, ref RandomStream random)
    {
        double size = random.NextDouble(), sign = random.NextDouble();
        double Sign(double negativeShare) => sign < negativeShare ? -1 : 1;
        double Between(double logFrom, double logTo) => Math.Exp((logTo - logFrom) * size + logFrom);
        return function switch
        {
            // Exponents from 0.1 to 1.8. Higher ones come from squaring.
            Primitive.Power => Sign(negativeShare: 0.5) * (0.1 + 1.7 * size),

            // Decay is commoner than growth.
            Primitive.Exp => Sign(negativeShare: 0.7) * Between(logFrom: -1.5, logTo: 2),
            Primitive.Tanh => Between(logFrom: -0.7, logTo: 2.3),

            // A negative constant stays above -1, or the sum would change sign among the data.
            Primitive.OnePlus when Sign(negativeShare: 0.12) < 0 => -Between(logFrom: 0, logTo: -2),
            Primitive.OnePlus => Between(logFrom: -1, logTo: 4),
            _ => Sign(negativeShare: 0.25) * Between(logFrom: -1.5, logTo: 1.5),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Primitive DrawForHead(int place, ref RandomStream random)
    {
        // Arithmetic, because a branch here would be mispredicted half of the time.
        int isTerminal = random.NextDouble() >= _shares[Math.Min(place, _shares.Length - 1)] ? 1 : 0;
        int choices = functions.Length + isTerminal * (terminals.Length - functions.Length);
        return _all[isTerminal * functions.Length + random.Next(choices)];
    }

    public Primitive DrawFunction(ref RandomStream random) => functions[random.Next(functions.Length)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Primitive DrawTerminal(ref RandomStream random) => terminals[random.Next(terminals.Length)];
}
