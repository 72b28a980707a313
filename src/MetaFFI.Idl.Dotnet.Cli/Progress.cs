using MetaFFI.Idl.Dotnet.Output;
using MetaFFI.Idl.Dotnet.Text;
using MetaFFI.Idl.Dotnet.Threading;

namespace MetaFFI.Idl.Dotnet.Cli;

/// <summary>Shows on a terminal how far long work has come, and leaves no trace when it is done.</summary>
internal sealed class Progress : IDisposable
{

    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(300);
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(100);

    private readonly ManualResetEventSlim _done = new();
    private readonly Thread? _reporter;

    public Progress(string input, MallocStream output)
    {
        if (!Console.IsErrorRedirected)
        {
            _reporter =
                Workers.TryStart(() => Report(DisplayText.OneLine(Path.GetFileName(Path.TrimEndingDirectorySeparator(input))), output));
        }
    }

    public void Dispose()
    {
        _done.Set();
        _reporter?.Join();
        _done.Dispose();
    }

    private void Report(string name, MallocStream output)
    {
        if (_done.Wait(Patience))
        {
            return;
        }

        try
        {
            // The line only grows, so it needs no escape code, which not every console knows.
            string line;
            do
            {
                line = $"Reading {name}: {output.Written.Length >> 20} MB of IDL so far";
                Console.Error.Write('\r' + line);
            }
            while (!_done.Wait(Interval));
            Console.Error.Write($"\r{new string(' ', line.Length + name.Count(letter => !char.IsAscii(letter)))}\r");
        }
        catch (IOException)
        {
            // The terminal went away; the work goes on.
        }
    }
}
