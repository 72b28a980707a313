using System.Linq.Expressions;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Overloads;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>A Python callable as one argument of one call.</summary>
internal sealed class FunctionValue : HostFunction
{
    private readonly nint _function;
    private readonly nint _loop;
    private List<Recording>? _recordings;

    /// <summary><paramref name="facts"/> are those of <c>_functions.describe</c>, and last as long as the call.</summary>
    public FunctionValue(nint function, ReadOnlySpan<nint> facts)
    {
        _function = function;
        _loop = facts[5];
        Argument = new FunctionArgument(Py.ToCount(facts[0]), Py.ToCount(facts[1]))
        {
            IsAsync = facts[2] == Py.True,
            ParameterTypes = new(Array.ConvertAll(Py.ItemsOf(facts[3]), TypeOf)),
            Result = TypeOf(facts[4]),
            IsFirstClass = true,
            IsInTree = Recording.IsActive,
        };
    }

    public override Argument Argument { get; }

    public override object To(Type target)
    {
        if (target.TreeDelegate is { } inner)
        {
            return ToLambda(inner);
        }

        if (target == typeof(object))
        {
            return new Opaque(_function);
        }

        var callable = PythonCallable.For(_function);
        callable.Loop = EventLoop.Of(_loop) ?? callable.Loop;
        return callable.DelegateOf(target);
    }

    public override LambdaExpression Record(Type[] parameters) => RecordingFor(parameters).ToLambda(null);

    public LambdaExpression ToLambda(Type @delegate) => RecordingFor(DelegateShape.Of(@delegate)?.Parameters ?? []).ToLambda(@delegate);

    private static Type? TypeOf(nint spec) => spec == Py.None ? null : TypeSpecs.Resolve(spec);

    private Recording RecordingFor(Type[] parameters)
    {
        if ((_recordings ??= []).Find(known => known.HasParameters(parameters)) is not { } recording)
        {
            _recordings.Add(recording = new Recording(_function, parameters));
        }

        return recording;
    }
}
