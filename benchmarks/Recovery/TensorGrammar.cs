using System.Globalization;

namespace Tensite.Benchmarks.Recovery;

/// <summary>Draws constitutive laws of one to three structures. The first has a function of a group as its factor.</summary>
internal sealed class TensorGrammar(Synthetic random)
{
    // Within a setting the terms are of like size, and the groups lie around 1.
    private static readonly Setting[] Settings =
    [
        new("stress", ["mu*S", "p*I", "mu*tau*S@S", "mu*tau*(S@W - W@S)", "mu*tau*W@W"],
            ["tau*norm(S)", "tau*norm(W)", "p*tau/mu"],
            (draw, stretch) =>
            [
                draw.Sized(stretch, "S", "dev(sym(X))", "1/s", 0.3, 4), draw.Sized(stretch, "W", "skew(X)", "1/s", 0.3, 4),
                draw.Range(stretch, "mu", "Pa s", 0.5, 2), draw.Range(stretch, "tau", "s", 0.5, 2),
                draw.Range(stretch, "p", "Pa", 0.5, 2),
            ]),
        new("flux", ["k*g", "k*tau*S@g", "k*T/L^2*tau*u"], ["tau*norm(S)", "L*norm(g)/T", "tau*norm(u)/L"],
            (draw, stretch) =>
            [
                draw.Sized(stretch, "g", "v", "K/m", 0.3, 4), draw.Sized(stretch, "u", "v", "m/s", 0.3, 4),
                draw.Sized(stretch, "S", "sym(X)", "1/s", 0.3, 4), draw.Range(stretch, "k", "W/(m K)", 0.5, 2),
                draw.Range(stretch, "T", "K", 0.5, 2), Field.Scalar("tau", "s", 0.8), Field.Scalar("L", "m", 1.2),
            ]),
        new("solid", ["G*e", "K*tr(e)*I", "G*e@e"], ["5*norm(e)", "T/T0"],
            (draw, stretch) =>
            [
                draw.Sized(stretch, "e", "sym(X)", "1", 0.05, 0.6), draw.Range(stretch, "T", "K", 150, 900),
                Field.Scalar("G", "GPa", 30), Field.Scalar("K", "GPa", 50), Field.Scalar("T0", "K", 300),
            ]),
    ];

    public static RandomLaw Draw(int seed, bool insideGrammar)
    {
        var random = new Synthetic(seed, 1);
        Setting setting = random.Pick(Settings);
        string law = new TensorGrammar(random).Law(setting, insideGrammar);
        return new RandomLaw(seed, insideGrammar ? setting.Name : "outside", law, setting.Inputs, insideGrammar);
    }

    private string Law(Setting setting, bool insideGrammar)
    {
        string Group() => random.Pick(setting.Groups);
        string first = insideGrammar ? Function(Group(), Group()) : Outside(Group(), Group());
        List<string> terms = [$"{Number(0.5, 2)}*{first}*{setting.Terms[0]}"];
        foreach (string term in setting.Terms.Skip(1).OrderBy(_ => random.Uniform(0, 1)).Take(random.Next(3)).ToList())
        {
            string factor = random.Next(6) switch { 0 => first, 1 => Function(Group(), Group()), _ => "1" };
            terms.Add($"{Number(0.2, 1)}*{factor}*{term}");
        }

        return string.Join(" + ", terms);
    }

    private string Function(string g, string h) => random.Next(12) switch
    {
        0 => $"({g})^-{Number(0.2, 0.8)}",
        1 => $"(1 + {Number(0.3, 3)}*{g})^-1",
        2 => $"(1 + {Number(0.3, 3)}*({g})^2)^-{Number(0.2, 0.9)}",
        3 => $"(1 + {Number(0.3, 3)}*({g})^{Number(0.6, 2.6)})^-1",
        4 => $"exp(-{Number(0.2, 0.8)}*{g})",
        5 => $"(1 - exp(-{Number(0.5, 2)}*{g}))",
        6 => $"tanh({Number(0.5, 2)}*{g})/({g})",
        7 => $"log(1 + {Number(0.5, 3)}*{g})",
        8 => $"(1 + {Number(0.3, 2)}*({g})^2 + {Number(0.3, 2)}*({h})^2)^-0.5",
        9 => $"(1 + {Number(0.3, 2)}*{g})/(1 + {Number(2.5, 5)}*({h})^2)",
        10 => $"exp(-{Number(0.2, 0.8)}*{g})*({h})^{Number(0.3, 0.8)}",
        _ => $"min(1, {Number(0.6, 1.5)}*{g})",
    };

    private string Outside(string g, string h) => random.Next(4) switch
    {
        0 => $"(1 + {g})^(-{Number(0.3, 0.8)}*tanh({h}))",
        1 => $"(1.5 + sin({Number(2, 4)}*log({g})))",
        2 => $"(1 + abs(sin({Number(1, 2)}*{g})))",
        _ => $"log(1 + exp({Number(2, 4)}*cos({g})))",
    };

    private string Number(double low, double high) => random.Uniform(low, high).ToString("F2", CultureInfo.InvariantCulture);

    private sealed record Setting(string Name, string[] Terms, string[] Groups, Func<Synthetic, double, Field[]> Inputs);
}
