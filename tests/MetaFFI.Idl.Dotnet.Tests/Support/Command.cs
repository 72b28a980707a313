using System.Diagnostics;
using System.Text;

namespace MetaFFI.Idl.Dotnet.Tests.Support;

public sealed record Command(int ExitCode, byte[] Bytes, string Errors)
{
    public string Output => Encoding.UTF8.GetString(Bytes);

    public static Command Run(string program, string[] arguments, string? folder = null, params (string Name, string? Value)[] environment)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true, WorkingDirectory = folder ?? "" };
        start.Environment.Remove(ExtractionOptions.EnvironmentVariable);
        foreach ((string name, string? value) in environment)
        {
            start.Environment[name] = value;
        }

        using Process process = Process.Start(start)!;
        using var watchdog = new Timer(_ => process.Kill(entireProcessTree: true), null, TimeSpan.FromMinutes(20), Timeout.InfiniteTimeSpan);
        using var output = new MemoryStream();
        string errors = "";
        var errorReader = new Thread(() => errors = process.StandardError.ReadToEnd());
        errorReader.Start();
        process.StandardOutput.BaseStream.CopyTo(output);
        errorReader.Join();
        process.WaitForExit();
        return new Command(process.ExitCode, output.ToArray(), errors);
    }

    public Command Succeeded()
    {
        ExitCode.Should().Be(0, "it should succeed, but said: {0}", Errors);
        return this;
    }
}
