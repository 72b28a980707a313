using System.Text;
using MetaFFI.Idl.Dotnet.Output;
using MetaFFI.Idl.Dotnet.Text;

namespace MetaFFI.Idl.Dotnet.Cli.Shell;

/// <summary>What the commands share: results go to standard output, and all else to standard error.</summary>
internal static class Terminal
{
    public const int Success = 0;
    public const int BreakingChange = 1;
    public const int Error = 2;

    public static int Fail(string message)
    {
        Console.Error.WriteLine($"error: {DisplayText.OneLine(message)}");
        return Error;
    }

    /// <summary>Turns any failure into one line, never a stack trace.</summary>
    public static int Run(string input, Func<int> command)
    {
        try
        {
            return command();
        }
        catch (Exception failure)
        {
            return Fail(FailureText.Of(failure, input));
        }
    }

    /// <summary>All of it is collected first, so that a failure writes nothing.</summary>
    public static void Extract(Extraction extraction, MallocStream output)
    {
        ExtractionReport report;
        using (Progress.OfReading(extraction.Input, output))
        {
            report = extraction.WriteTo(output);
        }

        Warn(report);
    }

    public static void Warn(ExtractionReport report)
    {
        report.Warnings.ToList().ForEach(Warn);
        foreach (string assembly in report.UnresolvedAssemblies)
        {
            Warn($"{assembly} was not found, so its types are unresolved; give its folder with --references");
        }
    }

    public static void Warn(string warning) => Console.Error.WriteLine($"warning: {DisplayText.OneLine(warning)}");

    /// <summary>The console stream passes over a closed pipe, as in <c>| head</c>, and reports any other failure.</summary>
    public static void WriteOutput(Action<Stream> write)
    {
        try
        {
            using Stream output = Console.OpenStandardOutput();
            write(output);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw ExtractionException.For("standard output", $"cannot be written: {error.Message}", error);
        }
    }

    public static void WriteText(Action<TextWriter> write) => WriteOutput(output =>
    {
        using var text = new StreamWriter(output, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), bufferSize: 1 << 16);
        write(text);
    });
}
