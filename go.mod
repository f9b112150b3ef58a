module github.com/laurent/laurent

go 1.26
