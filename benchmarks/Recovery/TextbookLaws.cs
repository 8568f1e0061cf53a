namespace Tensite.Benchmarks.Recovery;

/// <summary>A law with the fields that it is given. The numbers written in the law are not given.</summary>
/// <param name="Name">As the literature knows it.</param>
/// <param name="Law">The right-hand side.</param>
/// <param name="Inputs">Draws the inputs. At a stretch above 1, their ranges reach that much further on a log scale.</param>
internal sealed record TextbookLaw(string Name, string Law, Func<Synthetic, double, Field[]> Inputs);

/// <summary>Nonlinear tensor laws from rheology, solid mechanics, turbulence, porous flow and electromagnetism.</summary>
internal static class TextbookLaws
{
    public static IReadOnlyList<TextbookLaw> All { get; } =
    [
        new("power-law fluid", "2*eta0*(lambda*norm(S))^-0.43*S", Fluid),
        new("Cross", "2*eta0/(1 + 1.3*(lambda*norm(S))^0.72)*S", Fluid),
        new("Carreau with solvent", "0.06*eta0*S + 1.94*eta0*(1 + 2*lambda^2*ddot(S,S))^-0.29*S", Fluid),
        new("Carreau-Yasuda", "2*eta0*(1 + (1.4*lambda*norm(S))^1.25)^-0.56*S", Fluid),
        new("Herschel-Bulkley", "1.4*eta0/lambda/norm(S)*S + 0.8*eta0*(lambda*norm(S))^-0.38*S", Fluid),
        new("Papanastasiou", "0.2*eta0*S + 1.4*eta0/lambda*(1 - exp(-2.2*lambda*norm(S)))/norm(S)*S", Fluid),
        new("Eyring", "2*eta0*log(1.3*lambda*norm(S) + sqrt(1 + 1.69*lambda^2*ddot(S,S)))/(lambda*norm(S))*S", Fluid),
        new("bi-viscous", "2*eta0*min(1, 3/(lambda*norm(S)))*S", Fluid),
        new("Vogel-Fulcher-Tammann", "0.02*mu0*exp(2.1*T0/(T - 0.2*T0))*S", Gas),
        new("Sutherland", "-2.81*mu0*(T/T0)^1.5/(T/T0 + 0.405)*S", Gas),
        new("Arrhenius liquid", "0.0041*mu0*exp(6.2*T0/T)*S", Gas),
        new("FENE-P", "G/(1 - tr(A)/28)*A - G*I", Polymer),
        new("exponential Phan-Thien-Tanner", "-G*exp(0.25*(tr(A) - 3))*(A - I)", Polymer),
        new("Gent", "G/(1 - (tr(B) - 3)/9)*dev(B)", Solid),
        new("Demiray", "G*exp(0.6*(tr(B) - 3))*dev(B)", Solid),
        new("compressible neo-Hookean", "G*J^(-5/3)*dev(B) + 4*G*(J - 1)*I", Solid),
        new("Blatz-Ko", "G/J*(B - J^-1.33*I)", Solid),
        new("Ramberg-Osgood", "1.3/E*s + 0.004/s0*(norm(s)/s0)^4.3*s", Metal),
        new("Garofalo creep", "0.002*(exp(2*norm(s)/s0) - exp(-2*norm(s)/s0))/norm(s)*s", Metal),
        new("Bradshaw limiter", "2/3*k*I - 0.18*k^2/epsilon/max(1, 0.41*k/epsilon*norm(S))*S", Turbulence),
        new("realizable k-epsilon", "2/3*k*I - 2*k^2/epsilon/(4.04 + 2.1*k/epsilon*norm(S))*S", Turbulence),
        new("explicit algebraic stress",
            "2/3*k*I - (0.2*k^2/epsilon*S + 0.05*k^3/epsilon^2*(S@W - W@S))/(1 + 0.12*k^2/epsilon^2*ddot(W,W))", Turbulence),
        new("van Driest", "0.48*y^2*(1 - exp(-y*u/nu/26))^2*norm(S)*S", Wall),
        new("Launder-Sharma damping", "-0.18*k^2/epsilon*exp(-3.4/(1 + k^2/(nu*epsilon)/50)^2)*S", LowReynolds),
        new("Kozeny-Carman", "-d^2/mu*phi^3/(1 - phi)^2/180*g", Bed),
        new("Barus-Darcy", "-K@g/mu*exp(-0.7*p/p0)", Rock),
        new("Schiller-Naumann drag", "18*mu/d^2*(1 + 0.15*(rho*d*norm(u)/mu)^0.687)*u", Particle),
        new("Caughey-Thomas drift", "sigma*E/sqrt(1 + 0.8*dot(E,E)/E0^2)", Conductor),
        new("saturating polarisation", "0.3*sigma*E + 1.7*sigma*E0*tanh(1.2*norm(E)/E0)/norm(E)*E", Conductor),
        new("Langevin polarisation", "sigma*E0*(1/tanh(1.2*norm(E)/E0) - E0/(1.2*norm(E)))/norm(E)*E", Conductor),
        new("Fowler-Nordheim", "sigma*norm(E)/E0*exp(-0.9*E0/norm(E))*E", Conductor),
        new("Hall conductivity", "sigma*(E + 0.9*m*cross(E,B) + 0.81*m^2*dot(E,B)*B)/(1 + 0.81*m^2*dot(B,B))", Plasma),
    ];

    private static Field Strain(Synthetic draw, double stretch, double low, double high) =>
        draw.Sized(stretch, "S", "dev(sym(X))", "1/s", low, high);

    private static Field[] Fluid(Synthetic draw, double stretch) =>
        [Strain(draw, stretch, 0.02, 200), Field.Scalar("eta0", "Pa s", 0.056), Field.Scalar("lambda", "s", 0.7)];

    private static Field[] Gas(Synthetic draw, double stretch) =>
        [Strain(draw, stretch, 100, 1000), draw.Range(stretch, "T", "K", 150, 1200), Field.Scalar("mu0", "Pa s", 1.7e-5),
            Field.Scalar("T0", "K", 273)];

    private static Field[] Polymer(Synthetic draw, double stretch) =>
        [Discovery.Define("A", "I + F@transpose(F)", draw.Sized(stretch, "F", "X", "1", 0.8, 4)), Field.Scalar("G", "Pa", 40)];

    private static Field[] Solid(Synthetic draw, double stretch)
    {
        Field deformation = Discovery.Define("F", "I + H", draw.Sized(stretch, "H", "X", "1", 0.2, 0.75));
        return [Discovery.Define("B", "F@transpose(F)", deformation), Discovery.Define("J", "det(F)", deformation),
            Field.Scalar("G", "kPa", 400)];
    }

    private static Field[] Metal(Synthetic draw, double stretch) =>
        [draw.Sized(stretch, "s", "dev(sym(X))", "MPa", 60, 420), Field.Scalar("E", "GPa", 70), Field.Scalar("s0", "MPa", 280)];

    private static Field[] Turbulence(Synthetic draw, double stretch) =>
    [
        Strain(draw, stretch, 0.5, 8), draw.Sized(stretch, "W", "skew(X)", "1/s", 0.5, 8),
        draw.Range(stretch, "k", "m^2/s^2", 0.5, 2), draw.Range(stretch, "epsilon", "m^2/s^3", 0.4, 3),
    ];

    private static Field[] Wall(Synthetic draw, double stretch) =>
        [Strain(draw, stretch, 10, 1000), draw.Range(stretch, "y", "mm", 0.1, 4), draw.Range(stretch, "u", "m/s", 0.3, 0.8),
            Field.Scalar("nu", "m^2/s", 1.5e-5)];

    private static Field[] LowReynolds(Synthetic draw, double stretch) =>
        [Strain(draw, stretch, 1, 20), draw.Range(stretch, "k", "m^2/s^2", 0.01, 0.08),
            draw.Range(stretch, "epsilon", "m^2/s^3", 0.5, 3), Field.Scalar("nu", "m^2/s", 1.5e-5)];

    private static Field[] Bed(Synthetic draw, double stretch) =>
    [
        draw.Sized(stretch, "g", "v", "Pa/m", 100, 1e4), draw.Range(stretch, "d", "mm", 0.1, 2),
        draw.Range(stretch, "phi", "1", 0.2, 0.7),
        draw.Range(stretch, "mu", "mPa s", 0.5, 5),
    ];

    private static Field[] Rock(Synthetic draw, double stretch) =>
    [
        draw.Sized(stretch, "g", "v", "Pa/m", 1e3, 1e5), draw.Sized(stretch, "K", "I + 0.2*sym(X)", "m^2", 1e-13, 1e-12),
        draw.Range(stretch, "p", "MPa", 5, 100), Field.Scalar("mu", "mPa s", 3), Field.Scalar("p0", "MPa", 30),
    ];

    private static Field[] Particle(Synthetic draw, double stretch) =>
    [
        draw.Sized(stretch, "u", "v", "m/s", 0.01, 1), draw.Range(stretch, "d", "mm", 0.1, 1),
        draw.Range(stretch, "mu", "mPa s", 1, 4),
        draw.Range(stretch, "rho", "kg/m^3", 700, 1300),
    ];

    private static Field[] Conductor(Synthetic draw, double stretch) =>
        [draw.Sized(stretch, "E", "v", "kV/cm", 0.5, 60), draw.Range(stretch, "sigma", "S/m", 10, 100),
            Field.Scalar("E0", "kV/cm", 8)];

    private static Field[] Plasma(Synthetic draw, double stretch) =>
    [
        draw.Sized(stretch, "E", "v", "V/m", 10, 100), draw.Sized(stretch, "B", "v", "T", 0.1, 3),
        draw.Range(stretch, "sigma", "S/m", 10, 100),
        draw.Range(stretch, "m", "1/T", 0.7, 2),
    ];
}
