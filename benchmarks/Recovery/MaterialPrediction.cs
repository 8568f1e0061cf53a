using System.Globalization;
using Tensite.Evaluation;

namespace Tensite.Benchmarks.Recovery;

/// <summary>Draws incompressible materials, measures two standard tests with noise, and predicts the third.</summary>
internal sealed class MaterialPrediction : IBenchmark
{
    private const int Points = 25;
    private const double Noise = 0.02, Allowed = 0.03;

    private static readonly StandardTest[] Tests = [StandardTest.Uniaxial, StandardTest.Equibiaxial, StandardTest.PureShear];

    public string Name => "materials";

    public string Summary => "A third test predicted from two at 2% noise: [SEED] [LAWS] [uniaxial|equibiaxial|pure-shear]";

    public void Run(string[] arguments)
    {
        int Number(int place, int usual) => arguments.Length > place
            ? int.Parse(arguments[place], CultureInfo.InvariantCulture)
            : usual;
        (int seed, int laws) = (Number(0, 1), Number(1, 60));
        var unseen = (StandardTest)Observations.StandardTests.Names.ToList()
            .IndexOf(arguments.ElementAtOrDefault(2) ?? "pure-shear");
        List<double> errors = [];
        int silent = 0;
        for (int index = 0; index < laws; index++)
        {
            var random = new Random(1000 * seed + index);
            Material material = Material.Draw(index, random);
            Loading[] measured =
                [.. Tests.Where(test => test != unseen).Select(test => material.Measure(test, Points, Noise, random))];
            Result result = Discovery.Discover(Loading.ToProblem(measured), new SearchOptions { Potential = "F", Threads = 1 });
            errors.Add(Error(result.Equation, material.Measure(unseen, Points, 0, random)));
            bool isWarned = result.Warnings.Count > 0;
            silent += errors[^1] > Allowed && !isWarned ? 1 : 0;
            string found = Expressions.NumberRounding.Round(result.Equation?.Energy?.Expression ?? "none", 3);
            Console.WriteLine(
                $"{material.Name,-18} {errors[^1],7:P1} {result.Search.Seconds,5:F2} s {(isWarned ? '!' : ' ')} {found}");
        }

        Console.WriteLine(
            $"{errors.Count(error => error <= Allowed)} of {laws} within {Allowed:P0}; the median error is "
            + $"{errors.Order().ElementAt(laws / 2):P1}; {silent} missed without a warning.");
    }

    private static double Error(Equation? equation, Loading truth)
    {
        if (equation is null)
        {
            return 1;
        }

        Problem problem = Loading.ToProblem(truth).Observed();
        double[] predicted = ((Observations.PointwiseObservation)problem.Observation!).Apply(
            Extrapolation.Values(equation.Expression, [problem.Inputs[0].As(Expressions.Symmetry.General)]));
        double error = Kernels.Norm(Columns.Difference(predicted, problem.Observation.Measured)) / Kernels.Norm(
            problem.Observation.Measured);
        return double.IsFinite(error) ? error : 1;
    }
}
