namespace Tensite.Terms.Energies;

/// <summary>The terms of energies of a finite deformation: those of the published models, and their near relatives.</summary>
internal sealed class DeformationForms(FormReader read)
{
    private readonly bool _isCompressible = !read.Kinematics.IsIncompressible;

    private string Bar => _isCompressible ? Invariants.Isochoric : "";

    private IEnumerable<Fibre> Fibres => read.Kinematics.Directions.Select((_, index) => Fibre.Numbered(index));

    public IEnumerable<EnergyForm> All() =>
    [
        .. Isochoric(),
        .. OfFibres(Bar, hasRoles: true),
        .. _isCompressible ? Volumetric().Concat(Coupled()).Concat(OfFibres("", hasRoles: false)) : [],
    ];

    private static string[] Stretches(string bar) => [$"lambda1{bar}", $"lambda2{bar}", $"lambda3{bar}"];

    private static string Powers(string bar) => string.Join(" + ", Stretches(bar).Select(stretch => $"{stretch}^p"));

    private IEnumerable<EnergyForm> Isochoric()
    {
        string i1 = "I1" + Bar, i2 = "I2" + Bar, x = $"({i1} - 3)", y = $"({i2} - 3)";
        yield return read.Plain(x, 1, "C10");
        yield return read.Plain(y, 2, "C01");
        yield return read.Plain($"{x}^2", 2, "C20");
        yield return read.Plain($"{x}^3", 3, "C30");
        yield return read.Plain($"{x}*{y}", 4, "C11");
        yield return read.Plain($"{y}^2", 4, "C02");
        yield return read.Plain($"{x}^2*{y}", 5, "C21");
        yield return read.Plain($"{x}*{y}^2", 5, "C12");
        yield return read.Plain($"{y}^3", 5, "C03");
        yield return read.Plain($"{x}^4", 5, "C40");
        yield return read.Plain($"{x}^5", 6, "C50");
        yield return read.Plain($"log({i2}/3)", 3, "log I2");
        yield return read.Plain($"sqrt({i2}) - sqrt(3)", 3, "root I2");
        yield return read.Plain($"{i1}^4 - 81", 4, "I1^4");
        yield return read.Plain($"{i2}^1.5 - 3^1.5", 5);
        yield return read.Plain($"log({i1}/3)", 5);
        yield return read.Power($"2/p^2*({Powers(Bar)} - 3)", Stretches(Bar), 0, "Ogden");
        yield return read.WithPole($"-p/2*log(1 - {x}/p)", x, 0, "Gent");
        yield return read.Exponential($"(exp(p*{x}) - 1)/(2*p)", x, 0, "Demiray");
        yield return ArrudaBoyce(i1);
        yield return read.Power($"(({i1}/3)^p - 1)*1.5/p", [$"{i1}/3"], 1, "Lopez-Pamies");
        yield return read.Power($"(({i2}/3)^p - 1)*1.5/p", [$"{i2}/3"], 3) with { Repeats = false };
        yield return read.Exponential($"(exp(p*{y}) - 1)/(2*p)", y, 3);
        yield return read.Exponential($"(exp(p*{x}^2) - 1)/(2*p)", $"{x}^2", 3);
    }

    // The five terms that finite-element programs use. The chains lock at the stretch p.
    private EnergyForm ArrudaBoyce(string i1) => read.WithPole(
        $"({i1} - 3)/2 + 1/(20*p^2)*({i1}^2 - 9) + 11/(1050*p^4)*({i1}^3 - 27) + 19/(7000*p^6)*({i1}^4 - 81)"
        + $" + 519/(673750*p^8)*({i1}^5 - 243)",
        $"0.7*sqrt({i1}/3)",
        0,
        "Arruda-Boyce");

    private IEnumerable<EnergyForm> Volumetric()
    {
        yield return read.Plain("(J - 1)^2", 1, "D1");
        yield return read.Plain("log(J)^2", 2, "log J");
        yield return read.Plain("J^2 - 1 - 2*log(J)", 2, "D");
        yield return read.Plain("J - 1 - log(J)", 3, "volume");
        yield return read.Plain("J*log(J) - J + 1", 3, "volume");
        yield return read.Plain("(J - 1)^4", 3, "D2");
        yield return read.Plain("(J - 1)^6", 5, "D3");
        yield return read.Plain("J^2 + J^-2 - 2", 4, "volume");
        yield return read.Power("(J^p - 1 - p*log(J))/p^2", ["J"], 2, "volume") with { Repeats = false };
    }

    // Terms in the plain invariants. A logarithm of the volume takes away the stress that each would have when unloaded.
    private IEnumerable<EnergyForm> Coupled()
    {
        const string X = "(I1 - 3)", Y = "(I2 - 3)";
        yield return read.Plain("I1 - 3 - 2*log(J)", 1, "coupled I1");
        yield return read.Plain("I2 - 3 - 4*log(J)", 3, "coupled I2");
        yield return read.Plain("I2/J^2 + 2*J - 5", 3, "Blatz-Ko");
        yield return read.Plain("I1 + 2/J - 5", 4);
        yield return read.Plain($"{X}^2", 3, "trace of E");
        yield return read.Plain("I1^2 - 2*I1 - 2*I2 + 3", 3, "square of E");
        yield return read.Plain($"{Y}^2", 4);
        yield return read.Plain($"{X}^3", 5);
        yield return read.Plain($"{X}*{Y}", 5);
        yield return read.Plain($"{X}*(J - 1)", 5) with { IsSigned = true };
        yield return read.Plain($"{Y}*(J - 1)", 6) with { IsSigned = true };
        yield return read.WithPole($"-p/2*log(1 - {X}/p) - log(J)", X, 2);
        yield return read.Exponential($"(exp(p*{X}) - 1)/(2*p) - log(J)", X, 2);
        yield return read.Power($"2/p^2*({Powers("")} - 3 - p*log(J))", Stretches(""), 1, "foam");
        EnergyForm foam = read.Power($"2/p^2*({Powers("")} - 3 + (J^(-p*q) - 1)/q)", Stretches(""), 0, "foam");
        yield return foam with
        {
            Starts = [.. foam.Starts.SelectMany(
                start => Tuning.Energies.VolumeExponents.Select(beta => new[] { start[0], beta }))],
            Admits = constants => foam.Admits(constants) && constants[1] > -1.0 / 3,
        };
    }

    // Several families have each term once in common, as in an artery's wall, and once each.
    private IEnumerable<EnergyForm> OfFibres(string bar, bool hasRoles)
    {
        List<Fibre[]> groups = [.. Fibres.Select(fibre => new[] { fibre })];
        groups.InsertRange(0, groups.Count > 1 ? [[.. Fibres]] : []);
        foreach ((int index, Fibre[] group) in groups.Index())
        {
            foreach (EnergyForm form in OfFibres(group, bar, isIsochoric: hasRoles))
            {
                string? role = hasRoles && index == 0 ? form.Role : null;
                yield return form with { Cost = form.Cost + Math.Min(index, 1), Role = role };
            }
        }

        for (int f = 1; f < read.Kinematics.Directions.Count; f++)
        {
            for (int other = 0; other < f; other++)
            {
                Expressions.Expression cosine = read.Kinematics.Directions[other].Dot(read.Kinematics.Directions[f]);
                string change = $"({Fibre.Between(other, f)}{bar} - cosine)";
                yield return read.Knowing("cosine", cosine).Plain($"{change}^2", 3);
                yield return read.Knowing("cosine", cosine).Exponential($"(exp(p*{change}^2) - 1)/(2*p)", $"{change}^2", 2);
            }
        }
    }

    private IEnumerable<EnergyForm> OfFibres(Fibre[] group, string bar, bool isIsochoric)
    {
        string For(Fibre fibre, string text) => text.Replace("#4", fibre.Stretch + bar, StringComparison.Ordinal)
            .Replace("#5", fibre.Shear + bar, StringComparison.Ordinal).Replace("#K", fibre.Area + bar, StringComparison.Ordinal);
        string Sum(string text) => string.Join(" + ", group.Select(fibre => For(fibre, text)));
        string Largest(string text) => group.Select(fibre => For(fibre, text)).Aggregate((a, b) => $"max({a},{b})");
        EnergyForm Holzapfel(string strain, int cost) =>
            read.Exponential($"({Sum($"exp(p*{strain}^2)")} - {group.Length})/(2*p)", Largest($"{strain}^2"), cost, "Holzapfel");
        string x = $"(I1{bar} - 3)", y = $"(I2{bar} - 3)";

        // Fibres that bear no compression come first, and so win where the data has none.
        yield return Holzapfel("max(#4 - 1,0)", 0);
        yield return Holzapfel("(#4 - 1)", 0);
        yield return read.Plain(Sum("(#4 - 1)^2"), 2, "reinforcing");
        yield return read.Plain(Sum("max(#4 - 1,0)^2"), 3, "reinforcing");
        yield return read.Plain(Sum("(sqrt(#4) - 1)^2"), 4);
        yield return read.Plain(Sum("(#4 - 1 - log(#4))"), 4);
        yield return read.Plain(Sum("(#4 - 1)^3"), 4);
        yield return read.Plain(Sum("(#4 - 1)^4"), 4);
        yield return read.Plain(Sum("(#5 - 1)^2"), 4);
        yield return read.Plain(Sum("(#5 - 2*#4 + 1)"), 4) with { IsSigned = true };
        yield return read.Plain(Sum(isIsochoric ? "(#4 + #K - 2)" : "(#4 + #K - 2 - 2*log(J))"), 4);
        yield return read.Plain(Sum("(#K - 1)^2"), 4);
        foreach (string other in (string[])[x, y, "(#K - 1)", .. _isCompressible ? ["(J - 1)"] : (string[])[]])
        {
            yield return read.Plain(Sum($"{other}*(#4 - 1)"), other == x ? 4 : 5) with { IsSigned = true };
        }

        yield return read.Plain(Sum($"{x}*(#K - 1)"), 5) with { IsSigned = true };
        yield return read.Plain(Sum($"{y}*(#K - 1)"), 4) with { IsSigned = true };
        yield return read.Exponential(Sum("(exp(p*(#4 - 1)) - 1 - p*(#4 - 1))/p^2"), Largest("(#4 - 1)"), 2);
        foreach (string strain in (string[])[$"max(q*{x} + (1 - 3*q)*(#4 - 1),0)", $"(q*{x} + (1 - 3*q)*(#4 - 1))"])
        {
            EnergyForm aligned = Holzapfel("(#4 - 1)", 0);
            yield return read.Plain($"({Sum($"exp(p*{strain}^2)")} - {group.Length})/(2*p)", 0, "Holzapfel") with
            {
                Starts = [.. from start in aligned.Starts.Where((_, i) => i % 2 == 1)
                    from dispersion in Tuning.Energies.Dispersions
                    select new[] { start[0] / Math.Pow(1 - 2 * dispersion, 2), dispersion }],
                Admits = constants => constants is [> 0, > 0 and < 1.0 / 3],
            };
        }
    }
}
