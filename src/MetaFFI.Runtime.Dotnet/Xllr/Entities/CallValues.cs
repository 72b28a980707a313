using System.Runtime.CompilerServices;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Calls;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Overloads;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>Converts the arguments and results of one member for its thunk, and names them in errors.</summary>
internal sealed class CallValues(Callee callee, Declaration declaration)
{
    /// <summary>The module Dotnet passes lists and functions on, to a member that it has yet to find.</summary>
    private readonly bool _takesValuesAsSent = IsOfModuleDotnet(callee);

    private readonly bool _takesHandleItself =
        IsOfModuleDotnet(callee) && callee.Inputs is [{ Declaration: { } only }] && only.IsDefined(typeof(HeldAttribute), inherit: false);

    /// <summary>For each input, the conversion that its last value needed.</summary>
    private readonly Remembered?[] _conversions = new Remembered?[callee.Inputs.Length];

    private HostLanguage? _language;

    private HostLanguage Language => _language ??= declaration.FindLanguage();

    public static bool IsOfModuleDotnet(Callee callee) => callee.Member.Module == typeof(CallValues).Module;

    public static CallException BadInput(Callee callee, CallValue input, string cause) =>
        new($"{callee}: parameter '{input.Name}': {cause}");

    /// <summary>For an argument that is wanted as the handle itself.</summary>
    public static HeldHandle? ReadHeld(in Slot slot) =>
        default(HostReader).Read(slot) is not null && HostReader.Peek(slot) is { } value ? new HeldHandle(slot.Handle.Value, value) : null;

    public object? Target() => callee.Target;

    public void NoteCaller() => NamedMembers.Caller = declaration.Module;

    public unsafe ValueMemory MemoryForResults(ref Slot firstOfBuffer) =>
        ResultMemory.For(Language == HostLanguage.Python ? (nint)Unsafe.AsPointer(ref firstOfBuffer) : 0);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public object? Read(int index, ref Slot slot)
    {
        CallValue input = callee.Inputs[index];
        try
        {
            bool isUntyped = declaration.Parameters[index].Type.Element == HostType.Any;
            object? value = new HostReader(narrowsIntegers: isUntyped && Language == HostLanguage.Python).Read(slot);
            if (_takesValuesAsSent && input.Carrier == typeof(object))
            {
                return _takesHandleItself ? ReadHeld(slot) ?? value : value;
            }

            return value?.GetType() == input.Carrier ? value : Convert(index, value);
        }
        catch (ValueException error)
        {
            throw BadInput(callee, input, error.Message);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public object? DefaultOf(int index) => callee.Inputs[index].Default();

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Write(int index, ref Slot slot, object? value, ValueMemory memory)
    {
        CallValue output = callee.Outputs[index];
        HostType declared = declaration.Results[index].Type;
        try
        {
            if (declared == HostType.Callable && value is Delegate function)
            {
                DelegateEntity.CallableFor(function).WriteTo(ref slot, memory);
                return;
            }

            new HostWriter(memory, Language).Write(ref slot, value, declared, output.Carrier);
        }
        catch (ValueException error)
        {
            throw new CallException($"{callee}: return value '{output.Name}': {error.Message}");
        }
    }

    private object? Convert(int index, object? value)
    {
        CallValue input = callee.Inputs[index];
        if (value is null && (input.IsOptional || input == callee.Instance))
        {
            return input.IsOptional ? input.Default() : throw new ValueException("the instance is null");
        }

        if (value is HostList { Items: var items } && items.GetType() == input.Carrier && items is not object[])
        {
            return items;
        }

        if (_conversions[index] is not { } known || !known.Argument.Describes(value))
        {
            var argument = Argument.Of(value);

            // An operator would make a new object, and the member would then act on that.
            Conversion? found = input == callee.Instance
                ? ImplicitConversions.FindWithoutOperator(argument, input.Carrier)
                : ImplicitConversions.Find(argument, input.Carrier);
            _conversions[index] = known = new Remembered(argument, found ?? throw ValueText.Refusal(value, input.Carrier));
        }

        return Converter.Apply(known.Conversion, value);
    }

    private sealed record Remembered(Argument Argument, Conversion Conversion);
}
