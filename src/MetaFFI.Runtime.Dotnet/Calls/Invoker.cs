using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Overloads;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Calls;

/// <summary>Carries out a choice, for any values that have the arguments it was made for.</summary>
internal sealed class Invoker
{
    private const int Defaulted = -1;
    private const int Gathered = -2;

    private readonly Conversion[] _conversions;

    /// <summary>For each input after the instance: the index of its argument, or how else it is filled.</summary>
    private readonly int[] _sources;
    private readonly int _firstParameter;
    private readonly int _firstValue;

    /// <summary>With <paramref name="takesReceiver"/> it is an extension, whose first argument is the receiver.</summary>
    public Invoker(Candidate candidate, bool takesReceiver)
    {
        Candidate = candidate;
        _conversions = candidate.Conversions;
        _firstParameter = Callee.Instance is null ? 0 : 1;
        _firstValue = takesReceiver ? 1 : 0;
        _sources = Array.ConvertAll(Callee.Inputs[_firstParameter..], SourceOf);
    }

    public Candidate Candidate { get; }

    public Callee Callee => Candidate.Callee;

    public bool TakesReceiver => _firstValue > 0;

    /// <summary>Takes the inputs. It gives null for no output, the one output, or a list of several.</summary>
    public Func<object?[], object?> Thunk => field ??= ObjectThunk.For(Callee);

    public object? Invoke(object? receiver, object?[] values) => Thunk(InputsFor(receiver, values));

    /// <summary>The argument that an input comes from, counting an extension's receiver; negative where it is no one argument.</summary>
    public int ArgumentOf(int input) => input < _firstParameter ? Defaulted : _sources[input - _firstParameter];

    /// <summary>Converts the values, which may run a library's operators and constructors.</summary>
    public object?[] InputsFor(object? receiver, object?[] values)
    {
        object?[] inputs = new object?[_firstParameter + _sources.Length];
        if (_firstParameter > 0)
        {
            inputs[0] = receiver is TypedValue typed ? typed.Value : receiver is long ? AsInstance(receiver) : receiver;
        }

        for (int i = 0; i < _sources.Length; i++)
        {
            int source = _sources[i];
            inputs[_firstParameter + i] = source switch
            {
                Gathered => Gather(receiver, values),
                Defaulted => Callee.Inputs[_firstParameter + i].Default(),
                _ => Converter.Apply(_conversions[source], source < _firstValue ? receiver : values[source - _firstValue]),
            };
        }

        return inputs;
    }

    private object? AsInstance(object number) => Callee.Owner == typeof(int) ? Converter.Convert(number, typeof(int)) : number;

    private int SourceOf(CallValue input)
    {
        int position = Array.IndexOf(Callee.Parameters, input);
        int argument = Array.IndexOf(Candidate.Positions, position);
        return Candidate.IsExpanded && position == Callee.Parameters.Length - 1 ? Gathered
            : argument < 0 || _conversions[argument].Kind == ConversionKind.Default ? Defaulted
            : argument;
    }

    private object? Gather(object? receiver, object?[] values)
    {
        int last = Callee.Parameters.Length - 1;
        object?[] all = TakesReceiver ? [receiver, .. values] : values;
        object?[] rest = [.. all.Where((_, index) => Candidate.Positions[index] == last)];
        return ListBuilder.ToCollection(new HostList(rest), Callee.Parameters[last].Type);
    }
}
