class User < ActiveRecord::Base
  devise :database_authenticatable, :registerable, :rememberable, :lockable, :validatable
end
