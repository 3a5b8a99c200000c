{#
    Several checks in one test, since each test costs every run some time. A mart is sound when its key is
    unique, its amounts are finite and not negative, its shares lie from 0 to 1, and its other numbers are finite.
#}
{% test sound(model, key=[], amounts=[], shares=[], finite=[]) %}
    {% if key %}
        select 'the key is repeated' as fault
        from {{ model }}
        group by {{ key | join(', ') }}
        having count(*) > 1
        union all
    {% endif %}
    select 'a number is missing or out of range' as fault
    from {{ model }}
    where not coalesce(
        true
        {% for column in amounts %} and isfinite({{ column }}) and {{ column }} >= 0 {% endfor %}
        {% for column in shares %} and {{ column }} between 0 and 1 + 1e-9 {% endfor %}
        {% for column in finite %} and isfinite({{ column }}) {% endfor %},
        false
    )
{% endtest %}
