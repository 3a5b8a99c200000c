{% macro collision_hazards() %}
    {{ return(['head_on', 'overtaking', 'crossing', 'merging', 'bend']) }}
{% endmacro %}


{# The causation factor of two rows `one` and `other` that carry the columns of int_collision__parties. #}
{% macro pair_causation(hazard, among) -%}
    case {{ hazard }}
        {% for name in among %} when '{{ name }}' then one.root_{{ name }} * other.root_{{ name }} {% endfor %}
    end
{%- endmacro %}


{# Who the two are, as int_collision__sums groups them. #}
{% macro pair_parties() -%}
    one.party_no,
    other.party_no as other_party_no,
    least(one.class_no, other.class_no) as class_no,
    greatest(one.class_no, other.class_no) as other_class_no
{%- endmacro %}


{% macro pair_hulls() -%}
    one.speed_kn, one.length_m, one.beam_m, other.speed_kn, other.length_m, other.beam_m
{%- endmacro %}


{# From 0 to 180, for two bearings from 0 to 360. #}
{% macro angle_between(bearing, other_bearing) -%}
    (180 - abs(abs(({{ bearing }}) - ({{ other_bearing }})) - 180))
{%- endmacro %}
