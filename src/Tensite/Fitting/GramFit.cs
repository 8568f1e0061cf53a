namespace Tensite.Fitting;

/// <summary>
/// A law at given inner constants, with its coefficients solved by the normal equations. It is many times quicker than a
/// <see cref="LawFit"/>, and keeps half as many digits where terms are nearly dependent. It serves to rank thousands of laws.
/// </summary>
/// <param name="Form">Owns the memory, and must not have been disposed.</param>
/// <param name="Constants">The inner constants.</param>
/// <param name="SumOfSquares">Infinite where the law is not finite, or its terms are too nearly dependent.</param>
/// <param name="IsPrecise">Whether a <see cref="LawFit"/> would see nothing more.</param>
internal sealed record GramFit(GramForm Form, double[] Constants, double SumOfSquares, bool IsPrecise) : IDescentPoint<GramFit>
{
    public GramFit At(double[] constants) => Form.At(constants);

    public GaussNewtonSystem Linearise() => Form.Linearise(Constants);
}
