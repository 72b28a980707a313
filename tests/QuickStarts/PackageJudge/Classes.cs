using FluentValidation;
using Microsoft.EntityFrameworkCore;

public class Dog
{
    public string Name { get; set; } = "";

    public int Age { get; set; }
}

public class User : Dog
{
    public string Email { get; set; } = "";
}

public class Customer
{
    public string Surname { get; set; } = "";

    public int Age { get; set; }

    public string? Postcode { get; set; }
}

public class CustomerValidator : AbstractValidator<Customer>
{
    public CustomerValidator()
    {
        RuleFor(c => c.Surname).NotEmpty();
        RuleFor(c => c.Age).InclusiveBetween(18, 60).When(c => c.Age != 0);
        RuleFor(c => c.Postcode).Must(code => code is not null).WithMessage("Give a postcode");
    }
}

public class Blog
{
    public int Id { get; set; }

    public string Url { get; set; } = "";

    public int Rating { get; set; }

    public List<Post> Posts { get; set; } = [];
}

public class Post
{
    public int Id { get; set; }

    public string? Title { get; set; }

    public Blog Blog { get; set; } = null!;
}

public class Blogging : DbContext
{
    public DbSet<Blog> Blogs { get; set; } = null!;

    protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder) => optionsBuilder.UseSqlite("Data Source=blogs.db");
}

public sealed class Greeter : IFormattable, IDisposable
{
    public string ToString(string? format, IFormatProvider? formatProvider) => $"Hello, {format}";

    public void Dispose() => Console.WriteLine("disposed");
}

public record Desk(IFormattable Greeter);

public class Cart
{
    public string? Buyer { get; set; }

    public decimal Total { get; set; }

    public Dictionary<string, int> Counts { get; set; } = [];
}
