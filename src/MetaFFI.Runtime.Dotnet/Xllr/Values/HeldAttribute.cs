namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>Marks a parameter of the module Dotnet that takes a handle itself, and not only its object.</summary>
[AttributeUsage(AttributeTargets.Parameter)]
internal sealed class HeldAttribute : Attribute;
