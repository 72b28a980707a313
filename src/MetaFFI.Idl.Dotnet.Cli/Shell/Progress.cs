using MetaFFI.Idl.Dotnet.Output;
using MetaFFI.Idl.Dotnet.Text;
using MetaFFI.Idl.Dotnet.Threading;

namespace MetaFFI.Idl.Dotnet.Cli.Shell;

/// <summary>Shows on a terminal how far long work has come, and leaves no trace when it is done.</summary>
internal sealed class Progress : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(300);
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(100);

    private readonly ManualResetEventSlim _done = new();
    private readonly Thread? _reporter;

    /// <summary>The line that <paramref name="describe"/> gives must only grow, so that it needs no escape code to be replaced.</summary>
    public Progress(Func<string> describe) => _reporter = Console.IsErrorRedirected ? null : Workers.TryStart(() => Report(describe));

    public static Progress OfReading(string input, MallocStream output)
    {
        string name = DisplayText.OneLine(Path.GetFileName(Path.TrimEndingDirectorySeparator(input)));
        return new Progress(() => $"Reading {name}: {output.Written.Length >> 20} MB so far");
    }

    public void Dispose()
    {
        _done.Set();
        _reporter?.Join();
        _done.Dispose();
    }

    private void Report(Func<string> describe)
    {
        if (_done.Wait(Patience))
        {
            return;
        }

        try
        {
            string line;
            do
            {
                line = describe();
                Console.Error.Write('\r' + line);
            }
            while (!_done.Wait(Interval));
            Console.Error.Write($"\r{new string(' ', line.Length + line.Count(letter => !char.IsAscii(letter)))}\r");
        }
        catch (IOException)
        {
            // The terminal went away; the work goes on.
        }
    }
}
