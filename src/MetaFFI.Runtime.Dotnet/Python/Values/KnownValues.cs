using System.Globalization;
using System.Numerics;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Calls;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Overloads;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>Python's values that .NET has a type for.</summary>
internal static class KnownValues
{
    /// <summary><paramref name="parts"/> are those that <c>_values.classify</c> gives for that kind.</summary>
    public static object Of(string kind, object?[] parts) => (kind, parts) switch
    {
        ("decimal", [string digits]) => ParseDecimal(digits),
        ("uuid", [string digits]) => Guid.Parse(digits),
        ("path", [string path]) => new Alternatives("a path", path, new FileInfo(path), new DirectoryInfo(path)),
        ("timedelta", [var ticks]) => new TimeSpan(TicksOf(ticks)),
        ("time", [var ticks]) => new TimeOnly(TicksOf(ticks)),
        ("date", [var ticks]) => OfDate(new DateTime(TicksOf(ticks))),
        ("datetime", [var ticks]) => new DateTime(TicksOf(ticks)),
        ("datetime", [var ticks, var offset]) => OfMoment(TicksOf(ticks), new TimeSpan(TicksOf(offset))),
        _ => throw new InvalidOperationException($"The package gave the unknown kind {kind}."),
    };

    /// <summary>One that no long holds.</summary>
    public static object OfHugeInteger(nint value)
    {
        using Owned digits = Package.Call("_values.hex_of", new Borrowed(value));
        var number = BigInteger.Parse(Py.ToText(digits), NumberStyles.HexNumber, CultureInfo.InvariantCulture);
        if (number >= 0 && number <= ulong.MaxValue)
        {
            return (ulong)number;
        }

        object?[] forms =
        [
            number,
            number >= Int128.MinValue && number <= Int128.MaxValue ? (Int128)number : null,
            number >= 0 && number <= UInt128.MaxValue ? (UInt128)number : null,
            BigInteger.Abs(number) <= (BigInteger)decimal.MaxValue ? (decimal)number : null,
            double.IsFinite((double)number) ? (double)number : null,
        ];
        return new Alternatives("an integer of more than 64 bits", [.. forms.OfType<object>()]);
    }

    private static long TicksOf(object? number) => Converter.Convert(number, typeof(long)) as long? ?? 0;

    private static decimal ParseDecimal(string digits) =>
        decimal.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal exact)
            ? exact
            : throw new ValueException($"Decimal('{digits}') is out of range for decimal") { IsOutOfRange = true };

    private static Alternatives OfDate(DateTime midnight) => new("a date", DateOnly.FromDateTime(midnight), midnight);

    /// <summary>.NET's offsets are whole minutes, and those of old time zones are not.</summary>
    private static Alternatives OfMoment(long ticks, TimeSpan offset)
    {
        var utc = new DateTime(ticks - offset.Ticks, DateTimeKind.Utc);
        bool fits = offset.Ticks % TimeSpan.TicksPerMinute == 0 && offset.Duration() <= TimeSpan.FromHours(14);
        return new("a datetime with a time zone", fits ? new DateTimeOffset(ticks, offset) : new DateTimeOffset(utc), utc);
    }
}

/// <summary>A value with several forms in .NET. The first is what it is, and the others serve where that does not fit.</summary>
internal sealed class Alternatives(string description, params object[] forms) : ForeignValue
{
    private readonly Forms _forms = new(new(Array.ConvertAll(forms, form => form.GetType())));

    public override Argument Argument => _forms;

    public override string Description => description;

    public override object? To(Type target) => Converter.Convert(forms[_forms.IndexFor(target)], target);

    private sealed record Forms(Items<Type> Types) : ForeignArgument
    {
        public override Type Type => Types[0];

        public override bool IsHugeInteger => Types[0].Name == nameof(BigInteger);

        public int IndexFor(Type target) => Array.FindIndex(Types.All, type => ImplicitConversions.Exists(type, target));

        public override Fit? FitFor(Type target) => IndexFor(target) switch
        {
            < 0 => null,
            0 => Fit.CSharp,
            var other => Types[other] == typeof(double) ? Fit.Lenient : Fit.Unsaid,
        };
    }
}
