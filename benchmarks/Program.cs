using Tensite.Benchmarks;

var benchmarks = typeof(IBenchmark).Assembly.GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(IBenchmark)))
    .Select(type => (IBenchmark)Activator.CreateInstance(type)!)
    .OrderBy(benchmark => benchmark.Name, StringComparer.Ordinal)
    .ToList();

if (benchmarks.Find(benchmark => benchmark.Name == args.FirstOrDefault()) is { } chosen)
{
    chosen.Run(args[1..]);
    return Environment.ExitCode;
}

Console.Error.WriteLine("usage: dotnet run -c Release --project benchmarks -- NAME [ARGUMENTS]");
benchmarks.ForEach(benchmark => Console.Error.WriteLine($"  {benchmark.Name,-20} {benchmark.Summary}"));
return 2;
