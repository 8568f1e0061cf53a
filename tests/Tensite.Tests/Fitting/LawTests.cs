using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Tests.Support;

namespace Tensite.Tests.Fitting;

public class LawTests
{
    [Fact]
    public void Laws_have_the_same_fingerprint_exactly_if_they_have_the_same_key()
    {
        var draw = new Draw(1);
        Expression x = draw.Positive("x", "1").Symbol, z = draw.Positive("z", "1").Symbol;
        Curve[] curves = [new(x.Pow(Curve.Constant(2))), new(z.Pow(Curve.Constant(2))), new(x.Pow(Curve.Constant(3)))];
        Curve[][] factors = [[], [curves[0]], [curves[1]], [curves[2]], [curves[0], curves[1]], [curves[1], curves[0]]];
        Expression[] parts = [1, x, z, x * z];
        LawTerm[] terms =
            [.. from scalar in parts from structure in parts from own in factors select new LawTerm(scalar, structure, own)];
        Law[] laws = [.. from first in terms from second in terms select new Law([first, second])];

        int forms = laws.DistinctBy(law => law.Key).Count();
        Assert.InRange(forms, 2000, laws.Length / 2);
        Assert.Equal(forms, laws.DistinctBy(law => law.Fingerprint).Count());
        Assert.Equal(forms, laws.DistinctBy(law => (law.Key, law.Fingerprint)).Count());
    }
}
