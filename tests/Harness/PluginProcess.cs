using System.Diagnostics;
using System.Text;

namespace MetaFFI.Idl.Dotnet.Harness;

/// <summary>Exactly one of the two is empty.</summary>
public sealed record PluginAnswer(byte[] Json, string Error);

/// <summary>The published library in a C host of its own, called on a 512 KB stack with 2 GB of address space.</summary>
public sealed class PluginProcess : IDisposable
{
    /// <summary>Only to tell a hang from work; nothing is timed by it.</summary>
    private static readonly TimeSpan GiveUpAfter = TimeSpan.FromMinutes(5);

    private readonly Process _process;
    private readonly BinaryWriter _requests;
    private readonly BinaryReader _answers;

    public PluginProcess(params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo("bash", ["-c", "ulimit -v 2097152; exec \"$@\"", "bash", Places.Artifact("host/stress"), Places.Plugin, "serve"])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach ((string name, string value) in environment)
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start) ?? throw new InvalidOperationException("The host did not start.");
        _requests = new BinaryWriter(_process.StandardInput.BaseStream);
        _answers = new BinaryReader(_process.StandardOutput.BaseStream);
    }

    /// <exception cref="InvalidOperationException">The host crashed or hung.</exception>
    public PluginAnswer Call(string path, byte[]? source = null, string options = "")
    {
        using var watchdog = new Timer(_ => _process.Kill(), null, GiveUpAfter, Timeout.InfiniteTimeSpan);
        try
        {
            foreach (byte[] block in (byte[][])[Encoding.UTF8.GetBytes(path), source ?? [], Encoding.UTF8.GetBytes(options)])
            {
                _requests.Write(block.Length);
                _requests.Write(block);
            }

            _requests.Flush();
            byte[] json = _answers.ReadBytes(_answers.ReadInt32());
            return new PluginAnswer(json, new UTF8Encoding(false, throwOnInvalidBytes: true).GetString(_answers.ReadBytes(_answers.ReadInt32())));
        }
        catch (IOException error)
        {
            _process.WaitForExit();
            throw new InvalidOperationException($"The host crashed or hung (exit code {_process.ExitCode}): {_process.StandardError.ReadToEnd()}", error);
        }
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _answers.Dispose();
        _process.Dispose();
    }
}
