using System.Runtime.InteropServices;
using System.Text;

namespace MetaFFI.Idl.Dotnet.Tests.Native;

/// <summary>Hosts with a runtime, threads and signal handlers of their own.</summary>
public sealed class ForeignHostTests
{
    private static byte[] Expected => Extract.Sample("Newtonsoft").Bytes;

    [NeedsFact("python3")]
    public void It_works_inside_Python() =>
        Command.Run("python3", [HostFile("python_host.py"), Places.Plugin, Places.Newtonsoft]).Succeeded().Bytes.SequenceEqual(Expected).Should().BeTrue();

    [NeedsFact("javac")]
    public void It_works_inside_a_JVM()
    {
        using var folder = new ScratchFolder();
        Command.Run(Environment.GetEnvironmentVariable("CC") ?? "cc", ["-shared", "-fPIC", "-I", Places.Artifact("native"), "-o", folder["bridge.so"], HostFile("jvm_bridge.c"), "-ldl"]).Succeeded();
        Command.Run("java", [HostFile("JvmHost.java"), folder["bridge.so"]], folder.Path, ("LIBRARY", Places.Plugin), ("INPUT", Places.Newtonsoft)).Succeeded().Output.Should().Be($"{Expected.Length}\n");
    }

    [Fact]
    public unsafe void It_works_inside_this_dotnet_process()
    {
        nint parseIdl = NativeLibrary.GetExport(NativeLibrary.Load(Places.Plugin), "parse_idl");
        Enumerable.Range(0, 12).AsParallel().WithDegreeOfParallelism(4).Select(_ => Call()).Should().AllSatisfy(isSame => isSame.Should().BeTrue());

        bool Call()
        {
            byte[] path = Encoding.UTF8.GetBytes(Places.Newtonsoft);
            byte* json;
            uint length;
            fixed (byte* start = path)
            {
                ((delegate* unmanaged<byte*, uint, byte*, uint, byte**, uint*, byte**, uint*, void>)parseIdl)(null, 0, start, (uint)path.Length, &json, &length, null, null);
            }

            bool isSame = new ReadOnlySpan<byte>(json, (int)length).SequenceEqual(Expected);
            NativeMemory.Free(json);

            // Both runtimes stop their threads with the same signal, and catch null references with another.
            GC.Collect(0);
            Assert.Throws<NullReferenceException>(() => Encoding.GetEncodings().FirstOrDefault(_ => false)!.Name);
            return isSame;
        }
    }

    private static string HostFile(string name) => Path.Join(Places.Root, "tests/Host", name);
}
