using System.Runtime.CompilerServices;
using MetaFFI.Runtime.Dotnet.Abi;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Signatures;
using MetaFFI.Runtime.Dotnet.Values;

namespace MetaFFI.Runtime.Dotnet.Calls;

/// <summary>Converts the arguments and results of one member for its thunk, and names them in errors.</summary>
internal sealed class CallValues(Callee callee, Declaration declaration)
{
    /// <summary>The module Dotnet passes lists and functions on, to a member that it has yet to find.</summary>
    private readonly bool _takesValuesAsSent = callee.Member.Module == typeof(CallValues).Module;

    private readonly bool _takesHandleItself = callee.Member.Module == typeof(CallValues).Module && callee.Inputs is [{ IsHeld: true }];

    /// <summary>For each input, the conversion that its last value needed.</summary>
    private readonly Remembered?[] _conversions = new Remembered?[callee.Inputs.Length];

    private HostLanguage? _language;

    public static CallException BadInput(Callee callee, CallValue input, string cause) =>
        new($"{callee}: parameter '{input.Name}': {cause}");

    /// <summary>For an argument that is wanted as the handle itself.</summary>
    public static HeldHandle? ReadHeld(in Slot slot) =>
        HostReader.Read(slot) is { } value && Handles.Peek(slot) is not null ? new HeldHandle(slot.Handle.Value, value) : null;

    public object? Target() => callee.Target;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public object? Read(int index, ref Slot slot)
    {
        CallValue input = callee.Inputs[index];
        try
        {
            object? value = HostReader.Read(slot);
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

            new HostWriter(memory, _language ??= declaration.FindLanguage()).Write(ref slot, value, declared, output.Carrier);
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

        ulong shape = ValueShape.Of(value);
        if (_conversions[index] is not { } known || known.Shape != shape)
        {
            // An operator would make a new object, and the member would then act on that.
            Conversion? found = input == callee.Instance
                ? Conversions.FindStandard(value, input.Carrier)
                : Conversions.Find(value, input.Carrier);
            _conversions[index] = known = new Remembered(shape, found ?? throw Conversions.Refusal(value, input.Carrier));
        }

        return known.Conversion.Apply(value);
    }

    private sealed record Remembered(ulong Shape, Conversion Conversion);
}
