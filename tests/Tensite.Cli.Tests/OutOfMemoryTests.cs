using System.IO.Compression;

namespace Tensite.Cli.Tests;

public class OutOfMemoryTests
{
    // A buffer that doubles reaches the end of the heap, where the collector crashes unless it is concurrent.
    [Fact]
    public void A_full_heap_gives_a_message_and_status_2()
    {
        using var space = new Workspace();
        string path = space.PathOf("large.npy.gz");
        using (var file = new GZipStream(File.Create(path), CompressionLevel.Fastest))
        {
            file.Write([0x93, .. "NUMPY"u8, 1, 0]);
            file.Write(new byte[64 << 20]);
        }

        Tool.Start(Path.GetDirectoryName(path)!, ["inspect", path], ("DOTNET_GCHeapHardLimit", "0xA00000")).Finish()
            .IsRefusal("The memory ran out");
    }
}
