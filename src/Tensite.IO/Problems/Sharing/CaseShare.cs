using Tensite.Execution;
using Tensite.IO.Problems.Loading;

namespace Tensite.IO.Problems.Sharing;

/// <summary>
/// The cases that one rank reads and differentiates. Joined with the other ranks' they make a problem that is the same on every
/// rank, and on any number of ranks: all the rows of small data, or a random sample of large data.
/// </summary>
internal sealed class CaseShare
{
    private readonly RankGroup _ranks;
    private readonly CaseSequence _sequence;
    private readonly CaseData?[] _held;
    private readonly ShareReport _report;
    private readonly List<string> _notices = [];

    /// <summary>Reads this rank's cases. What is wrong with them is kept for <see cref="Join"/>.</summary>
    public CaseShare(ProblemFile file, LoadContext context, RankGroup ranks)
    {
        file = SnapshotCases.Expand(file, _notices);
        _ranks = file.Cases.Count > 1 ? ranks : new RankGroup();
        _sequence = new CaseSequence(file, context, ProblemLoader.Mentioned(file));
        _held = new CaseData?[file.Cases.Count];
        List<CaseReport> cases = [];

        // A rank without a case of its own still reads one, to learn the names.
        int first = _ranks.Rank % _held.Length, number = first;
        try
        {
            for (; number < _held.Length; number += _ranks.Count)
            {
                int known = context.Notices.Count;
                CaseData data = _sequence.Load(number);
                if (_ranks.Owns(number))
                {
                    _held[number] = data;
                    cases.Add(new CaseReport(number, data.Count, [.. context.Notices[known..]]));
                }

                if (data.Count > Tuning.Samples.Large && number + _ranks.Count < _held.Length)
                {
                    // The next case can then have the memory that reading and differentiating this one took.
                    GC.Collect();
                }
            }

            _report = new ShareReport(_sequence.Settled, [.. cases]);
        }
        catch (InputException error) when (_ranks.Count > 1)
        {
            Array.Clear(_held);
            string? fault = first == 0 ? error.Message : FaultAfterFirstCase(file, context, number);
            _report = new ShareReport(Settled: "", [], fault is null ? null : new CaseFault(number, fault));
        }
    }

    /// <summary>
    /// Whether a search can run on a sample and finish on shares. Whole fields, readings and energies are posed on all rows.
    /// </summary>
    public static bool Suits(ProblemFile file) =>
        file is { HasWholeFields: false, IsObserved: false, Search.Potential: null }
        && file.Fields.Values.All(line => line.Rank is null);

    /// <summary>
    /// Every rank must make this call, from the thread of the search. Null if the ranks' first cases settled different names,
    /// and then each must read all the cases.
    /// </summary>
    /// <exception cref="InputException">Some rank's case is wrong. All ranks get the error of the first such case.</exception>
    /// <exception cref="OperationCanceledException">Another rank has stopped.</exception>
    public LoadedProblem? Join()
    {
        ShareReport[] reports = Array.ConvertAll(Meet("cases", _report.ToBytes()), ShareReport.Read);
        if (reports.Select(report => report.Fault).OfType<CaseFault>().MinBy(fault => fault.Number) is { } earliest)
        {
            throw new InputException(earliest.Message);
        }

        if (reports.Any(report => report.Settled != reports[0].Settled))
        {
            return null;
        }

        ProblemFile file = _sequence.File;
        CaseReport[] cases = [.. reports.SelectMany(report => report.Cases).OrderBy(report => report.Number)];
        var sampling = new CaseSampling(file, _sequence.Inputs, Array.ConvertAll(cases, report => report.Count));
        (CaseData?[] drawn, Problem?[] searched) = Draw(sampling);
        CaseData[] samples = Exchange(drawn);
        CaseStack.RequireAlike(samples);
        IEnumerable<Problem?> Held(bool areTests) => searched.Where((_, number) => file.Cases[number].IsTest == areTests);
        return new LoadedProblem(
            file,
            samples,
            _sequence.Inputs,
            [.. _notices.Union(cases.SelectMany(report => report.Notices))],
            (stacked, part) => CaseSampling.WholeOf(stacked, part, Held(part[0].Run.IsTest), _ranks));
    }

    // The fault may only come of the names that this rank's first case settled. If not, this is what one process would say.
    private static string? FaultAfterFirstCase(ProblemFile file, LoadContext context, int number)
    {
        try
        {
            var sequence = new CaseSequence(file, context, ProblemLoader.Mentioned(file));
            sequence.Load(0);
            sequence.Load(number);
            return null;
        }
        catch (InputException error)
        {
            return error.Message;
        }
    }

    // Of all the rows only the target, the inputs and the weights are kept.
    private (CaseData?[] Samples, Problem?[] Searched) Draw(CaseSampling sampling)
    {
        var threads = new RunContext(_sequence.File.Search, null, CancellationToken.None);
        CaseData?[] samples = [.. _held.Select((data, number) => data is null ? null : sampling.Draw(data, number, threads))];
        Problem?[] searched = Array.ConvertAll(_held, data => data is null ? null : sampling.Searched(data));
        Array.Clear(_held);
        return (samples, searched);
    }

    private CaseData[] Exchange(CaseData?[] mine)
    {
        if (Array.Exists(mine, data => data?.Summary is not null))
        {
            // The runtime would keep the memory of the fields that were let go for long arrays, and the search has none.
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        var bytes = new byte[mine.Length][];
        if (_ranks.Count > 1)
        {
            byte[] pack = Payload.Pack(mine.Select((data, number) => (number, data is null ? null : CaseMessage.Write(data))));
            Array.ForEach(Meet("samples", pack), message => Payload.Unpack(message, bytes));
        }

        ProblemFile file = _sequence.File;
        return [.. mine.Select((data, number) => data ?? CaseMessage.Read(bytes[number], file, file.Cases[number]))];
    }

    private byte[][] Meet(string topic, byte[] message) =>
        _ranks.Meet(topic, message, stop: null, saveIsDue: false)?.Messages ?? throw new OperationCanceledException();
}
