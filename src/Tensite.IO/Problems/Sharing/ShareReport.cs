using Tensite.Execution;

namespace Tensite.IO.Problems.Sharing;

/// <summary>What a rank tells the others when it has read its cases.</summary>
/// <param name="Settled">The names that its first case settled; empty if it could not read all its cases.</param>
/// <param name="Cases">Those that it holds.</param>
/// <param name="Fault">What is wrong with one of them, if anything.</param>
internal sealed record ShareReport(string Settled, CaseReport[] Cases, CaseFault? Fault = null)
{
    public static ShareReport Read(byte[] bytes) => Payload.Read(bytes, reader => new ShareReport(
        reader.ReadString(),
        reader.ReadList(() => new CaseReport(reader.ReadInt32(), reader.ReadInt32(), reader.ReadTexts())),
        reader.ReadBoolean() ? new CaseFault(reader.ReadInt32(), reader.ReadString()) : null));

    public byte[] ToBytes() => Payload.Write(writer =>
    {
        writer.Write(Settled);
        writer.WriteList(Cases, report =>
        {
            writer.Write(report.Number);
            writer.Write(report.Count);
            writer.WriteTexts(report.Notices);
        });
        writer.Write(Fault is not null);
        if (Fault is not null)
        {
            writer.Write(Fault.Number);
            writer.Write(Fault.Message);
        }
    });
}

/// <summary>A case's place in the problem, its usable rows, and what was skipped or assumed in it.</summary>
internal sealed record CaseReport(int Number, int Count, string[] Notices);

/// <summary>A case's place in the problem, and why it is refused.</summary>
internal sealed record CaseFault(int Number, string Message);
