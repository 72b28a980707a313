from __future__ import annotations

import metaffi_dotnet as dotnet

dotnet.load("Microsoft.EntityFrameworkCore.Sqlite@10.0.15")
import System
from Microsoft.EntityFrameworkCore import DbContext, DbSet


class Blog(System.Object):
    Id: int
    Url: str
    Rating: int
    Posts: list[Post] = []


class Post(System.Object):
    Id: int
    Title: str | None
    Blog: Blog


class Blogging(DbContext):
    Blogs: DbSet[Blog]

    def OnConfiguring(self, optionsBuilder):
        optionsBuilder.UseSqlite("Data Source=blogs.db")


with Blogging() as db:
    db.Database.EnsureCreated()
    print(db.Database.GenerateCreateScript())
    db.Add(Blog(Url="tea.example", Rating=5, Posts=[Post(Title="Green")]))
    db.Add(Blog(Url="milk.example", Rating=2))
    db.SaveChanges()

with Blogging() as db:
    least = 3
    good = db.Blogs.Where(lambda b: (b.Rating > least) & b.Url.Contains("tea") & b.Posts.Any(lambda p: p.Title != None))  # noqa: E711
    query = good.Include(lambda b: b.Posts).OrderBy(lambda b: b.Url)
    print(query.ToQueryString())
    for blog in query:
        print(blog.Url, blog.Posts[0].Title)
