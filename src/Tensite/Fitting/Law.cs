using Tensite.Expressions;
using Tensite.Expressions.Canonical;

namespace Tensite.Fitting;

/// <summary>The form of an equation, with values for the constants inside it but not for its linear coefficients.</summary>
internal sealed class Law
{
    private string? _key;
    private long _fingerprint;
    private int _symbols;

    public Law(IEnumerable<LawTerm> terms)
    {
        Terms = [.. terms];
        List<Curve> curves = [];
        foreach (LawTerm term in Terms)
        {
            Unknowns += term.Coefficient is null ? 1 : 0;
            foreach (Curve curve in term.Curves)
            {
                if (!curves.Contains(curve))
                {
                    curves.Add(curve);
                }
            }
        }

        Curves = [.. curves];
        (Slots, Constants) = NumberConstants(Curves);
        Unknowns += Constants.Length;
    }

    private Law(Law form, double[] constants)
    {
        Curves = new Curve[form.Curves.Length];
        for (int i = 0; i < Curves.Length; i++)
        {
            Curves[i] = form.Curves[i].With(Array.ConvertAll(form.Slots[i], slot => constants[slot]));
        }

        Curve Moved(Curve curve) => Curves[Array.IndexOf(form.Curves, curve)];
        Terms = Array.ConvertAll(
            form.Terms, term => term.Curves.Length == 0 ? term : term with { Curves = Array.ConvertAll(term.Curves, Moved) });
        (Constants, Slots, Unknowns, _key, _symbols) = ([.. constants], form.Slots, form.Unknowns, form._key, form._symbols);
    }

    public LawTerm[] Terms { get; }

    public Curve[] Curves { get; }

    /// <summary>The curves that the search may change.</summary>
    public IEnumerable<Curve> OwnCurves => Curves.Where(curve => Holders(curve) != 0);

    /// <summary>The values of all inner constants.</summary>
    public double[] Constants { get; }

    /// <summary>For each curve, where its constants stand among all.</summary>
    public int[][] Slots { get; }

    /// <summary>Coefficients and inner constants that are fitted.</summary>
    public int Unknowns { get; }

    /// <summary>A curve counts once, with 2 on top and 1 for each use, so a polynomial wins where it fits as well.</summary>
    public int Symbols => _symbols > 0
        ? _symbols
        : _symbols = Terms.Sum(term => term.Cost + term.Curves.Length) + Curves.Sum(curve => curve.Cost + 2);

    public int Size => Symbols + Terms.Length + Constants.Length;

    /// <summary>The same for laws of the same form.</summary>
    public string Key =>
        _key ??= $"{Unknowns}:{string.Join(" + ", Terms.Select(term => term.Key).Order(StringComparer.Ordinal))}";

    /// <summary>Stands for <see cref="Key"/> where many laws are told apart, and is made without writing that text.</summary>
    public long Fingerprint
    {
        get
        {
            if (_fingerprint == 0)
            {
                long sum = Unknowns;
                Array.ForEach(Terms, term => sum += term.Fingerprint);
                _fingerprint = sum;
            }

            return _fingerprint;
        }
    }

    /// <summary>Whether several terms have one structure, as when powers stand in for a function.</summary>
    public int LongestSeries => Terms.CountBy(term => term.Structure.Text).Select(count => count.Value).DefaultIfEmpty().Max();

    public Law WithConstants(double[] constants) => new(this, constants);

    /// <summary>The whole right-hand side, with the present values of the inner constants. There must be a term.</summary>
    public Expression Sum(double[] coefficients) =>
        Terms.Select((term, k) => coefficients[k] * term.WithValues()).Aggregate((a, b) => a + b);

    /// <summary>The free coefficients, then the inner constants.</summary>
    public double[] UnknownValues(double[] coefficients) =>
        [.. coefficients.Where((_, k) => Terms[k].Coefficient is null), .. Constants];

    /// <summary>The inverse of <see cref="UnknownValues"/>.</summary>
    public (Law Law, double[] Coefficients) WithUnknowns(double[] values)
    {
        int next = 0;
        double[] coefficients = Array.ConvertAll(Terms, term => term.Coefficient ?? values[next++]);
        return (WithConstants(values[next..]), coefficients);
    }

    public Law Without(int index) => new(Terms.Where((_, i) => i != index));

    public Law With(LawTerm term) => new(Terms.Append(term));

    /// <summary>Changes the terms whose bit is set.</summary>
    public Law Change(ulong subset, Func<LawTerm, LawTerm> change) =>
        new(Terms.Select((term, i) => (subset >> i & 1) != 0 ? change(term) : term));

    /// <summary>The bits of the terms that pass a test and that the search may change.</summary>
    public ulong Where(Func<LawTerm, bool> test) =>
        Terms.Select((term, i) => !term.IsGiven && test(term) ? 1UL << i : 0).Aggregate(0UL, (a, b) => a | b);

    public ulong Holders(Curve curve) => Where(term => term.Curves.Contains(curve));

    /// <summary>Puts another curve, or none, wherever this one stands.</summary>
    public Law Replace(Curve curve, Curve? replacement) =>
        new(Terms.Select(
            term => term with { Curves = [.. term.Curves.Select(c => c == curve ? replacement : c).OfType<Curve>()] }));

    // A constant that the user has named is one and the same in every curve.
    private static (int[][] Slots, double[] Values) NumberConstants(Curve[] curves)
    {
        List<double> values = [];
        List<string> names = [];
        var slots = new int[curves.Length][];
        for (int c = 0; c < curves.Length; c++)
        {
            slots[c] = new int[curves[c].Names.Length];
            for (int i = 0; i < slots[c].Length; i++)
            {
                string name = curves[c].Names[i];
                int known = Curve.IsOwn(name) ? -1 : names.IndexOf(name);
                slots[c][i] = known >= 0 ? known : values.Count;
                if (known < 0)
                {
                    names.Add(name);
                    values.Add(curves[c].Values[i]);
                }
            }
        }

        return (slots, [.. values]);
    }
}
