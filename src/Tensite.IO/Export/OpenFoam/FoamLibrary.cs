using System.Security.Cryptography;
using System.Text;
using Tensite.IO.Results;
using Tensite.Units;

namespace Tensite.IO.Export.OpenFoam;

/// <summary>
/// The sources of an fvOption that adds a stress, a production of k, or both to a turbulence model. The coefficients stand in a
/// dictionary. The library is named after its sources, so that laws with the same terms share one build.
/// </summary>
internal static class FoamLibrary
{
    public const string Language = "openfoam-library";

    private const int RampIterations = 50, NameDigits = 12;

    // OpenFOAM reuses a temporary for a result while it tells the compiler that the two do not overlap. So the library is
    // compiled without that promise, and keeps to its own copies of the templates.
    private const string Options = """
        EXE_INC = \
            -D__restrict__= \
            -I$(LIB_SRC)/finiteVolume/lnInclude \
            -I$(LIB_SRC)/meshTools/lnInclude \
            -I$(LIB_SRC)/TurbulenceModels/turbulenceModels/lnInclude

        LIB_LIBS = -lfiniteVolume -lmeshTools -lturbulenceModels \
            $(if $(findstring darwin,$(WM_ARCH)),,-Xlinker -Bsymbolic-functions)

        """;

    private static readonly Role[] Roles =
        [new("stress", "addStress", 2, "m^2/s^2", "volSymmTensorField"),
            new("production", "addProduction", 0, "m^2/s^3", "volScalarField")];

    /// <exception cref="InputException">The laws are not a kinematic stress and a production.</exception>
    public static Dictionary<string, string> Files(SavedResult saved, Equation equation)
    {
        Law[] laws = [new(saved, equation), .. equation.Companions.Select(law => new Law(saved.About(law), law.Equation))];
        if (laws.CountBy(RoleOf).FirstOrDefault(count => count.Value > 1).Key is { } twice)
        {
            throw new InputException($"An OpenFOAM library takes one {twice.Name}, but there are several.");
        }

        (Role Role, Law? Law)[] parts = Array.ConvertAll(Roles, role => (role, Array.Find(laws, law => RoleOf(law) == role)));
        using var reader = new StreamReader(typeof(FoamLibrary).Assembly.GetManifestResourceStream("closure.C")!);
        string source = reader.ReadToEnd(), header = string.Join('\n', parts.Select(part => Function(part.Role, part.Law)));
        string name =
            "tensite_" + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(source + header)))[..NameDigits];
        return new()
        {
            ["closure.C"] = source,
            ["laws.H"] = header,
            ["Make/files"] = $"closure.C\n\nLIB = $(FOAM_USER_LIBBIN)/lib{name}\n",
            ["Make/options"] = Options,
            ["Allwmake"] = Allwmake(name),
            ["closureOptions"] = Dictionary(name, parts),
        };
    }

    private static Role RoleOf(Law law)
    {
        SavedField target = law.Saved.Find(law.Saved.Result.Target) ?? new SavedField(law.Saved.Result.Target, -1, 0);
        bool Fits(Role role) =>
            role.Rank == target.Rank && Unit.Parse(role.Unit).Dimension == target.ToSymbol(withUnit: true).Dimension;
        return Array.Find(Roles, Fits) ?? throw new InputException(
            $"An OpenFOAM library takes a stress in m^2/s^2 or a scalar production in m^2/s^3, but '{target.Name}' is neither. "
            + "Export to openfoam for statements to put into your own code.");
    }

    // No expression holds a quote or a backslash, so this serves C++ and the dictionary alike.
    private static string Quoted(Term term) =>
        $"\"{string.Concat(term.Expression.Where(c => c is not ('"' or '\\') && !char.IsControl(c)))}\"";

    private static string Function(Role role, Law? law)
    {
        IEnumerable<string> names = law?.Terms.Select(term => $"    {Quoted(term)},\n") ?? [];
        string body = "";
        if (law is { Terms.Count: > 0 })
        {
            Equation all =
                law.Equation with { Expression = string.Join(" + ", law.Terms.Select(term => $"({term.Expression})")) };
            SavedResult saved = law.Saved with
            {
                IsForSolver = false,
                Result = law.Saved.Result with { Trials = [] },
                Constants = [.. law.Saved.Constants.Select(FromSolver)],
            };
            body = new OpenFoamExport(saved, all).WriteTerms([.. law.Terms.Select(term => term.Expression)]);
        }

        return $$"""
            const stringList {{role.Name}}Terms(std::initializer_list<string>{
            {{string.Concat(names)}}});

            void {{role.Function}}(const fvMesh& tensiteMesh, const scalarField& tensiteCoeffs, {{role.Type}}& tensiteSum)
            {
            {{body}}}

            """;
    }

    // The viscosity of the data must not be compiled in, or the closure would be wrong in any other fluid.
    private static SavedField FromSolver(SavedField constant)
    {
        bool isViscosity = constant is { Name: "nu", Rank: 0 }
            && constant.ToSymbol(withUnit: true).Dimension == Unit.Parse("m^2/s").Dimension;
        return isViscosity ? constant with { Values = [] } : constant;
    }

    private static string Allwmake(string name) => $$"""
        #!/bin/sh
        # Builds the library, unless one with the same terms is built already. Run it as: sh Allwmake
        set -e
        cd "$(dirname "$0")"
        library="${FOAM_USER_LIBBIN:?Load OpenFOAM into the environment first.}/lib{{name}}"
        mkdir -p "$FOAM_USER_LIBBIN"
        exec 9>"$library.lock"
        if command -v flock >/dev/null; then flock 9; fi
        if [ ! -e "$library.built" ]; then
            # Without GXX, conda-forge's wmake builds nothing and reports success.
            GXX="${GXX:-g++}" wmake libso
            ls "$library.so" 2>/dev/null || ls "$library.dylib"
            touch "$library.built"
        fi

        """;

    private static string Dictionary(string name, (Role Role, Law? Law)[] parts)
    {
        var text = new CodeText("//");
        text.Comment("Written by Tensite. Include this file in the case's fvOptions. The coefficients are in SI.");
        Law first = parts.Select(part => part.Law).OfType<Law>().First();
        Preamble.Doubts(first.Saved.Result, first.Equation).ToList().ForEach(text.Comment);
        text.Block($$"""
            tensiteClosure
            {
                type            tensiteClosure;
                libs            ({{name}});

                // The laws grow from 0 to their full size over so many iterations.
                rampIterations  {{RampIterations}};

                // Whether the work of the stress adds to the production of k.
                stressProduces  true;
            """);
        foreach ((Role role, Law? law) in parts.Where(part => part.Law is not null))
        {
            IEnumerable<string> lines =
                law!.Terms.Select(term => $"        ({Quoted(term)} {CodeText.Literal(term.Coefficient)})\n");
            text.Block($"\n    {role.Name}\n    (\n{string.Concat(lines)}    );");
        }

        text.Block("}");
        return text.ToString();
    }

    private sealed record Role(string Name, string Function, int Rank, string Unit, string Type);

    private sealed record Law(SavedResult Saved, Equation Equation)
    {
        // In an order that does not depend on how the search came by them.
        public List<Term> Terms { get; } = [.. Equation.Terms.OrderBy(term => term.Expression, StringComparer.Ordinal)];
    }
}
